/* The rasteriser's bloom: a pyramid of tent filters, in which every level from the quarter size down has an equal
 * share. */
#include "pathtracer/picture/develop.h"
#include "scene/formulas/display.h"

static vtr_vector texel_at(const vtr_radiance *image, int x, int y) {
    return image->pixels[(size_t)VTR_CLAMP(y, 0, (int)image->height - 1) * image->width +
                         (size_t)VTR_CLAMP(x, 0, (int)image->width - 1)];
}

vtr_vector vtr_radiance_at(const vtr_radiance *image, float x, float y) {
    const int left = (int)(x + 7.5f) - 8, top = (int)(y + 7.5f) - 8;
    const float across = x - 0.5f - (float)left;
    return vec_mix(vec_mix(texel_at(image, left, top), texel_at(image, left + 1, top), across),
                   vec_mix(texel_at(image, left, top + 1), texel_at(image, left + 1, top + 1), across),
                   y - 0.5f - (float)top);
}

static bool allocate_half(const vtr_radiance *whole, vtr_radiance *half) {
    *half = (vtr_radiance){vtr_divide_up(whole->width, 2), vtr_divide_up(whole->height, 2), NULL};
    half->pixels = VTR_NEW(vtr_vector, (size_t)half->width * half->height);
    return half->pixels != NULL;
}

static void extract(const vtr_radiance *radiance, const vtr_settings *settings, vtr_radiance *half) {
    const float knee = bloom_knee(settings->bloom_threshold);
    for (uint32_t y = 0; y < 2 * half->height; y++)
        for (uint32_t x = 0; x < 2 * half->width; x++)
            half->pixels[(size_t)(y / 2) * half->width + x / 2] +=
                glow_above_knee(texel_at(radiance, (int)x, (int)y), knee, bloom_curvature(knee),
                                settings->bloom_strength) /
                4;
}

static void resample(const vtr_radiance *from, vtr_radiance *to, float scale, float share) {
    const float tap = scale > 1 ? 0.75f : 0.6f;
    for (uint32_t y = 0; y < to->height; y++) {
        for (uint32_t x = 0; x < to->width; x++) {
            const float u = ((float)x + 0.5f) * scale, v = ((float)y + 0.5f) * scale;
            const vtr_vector tent = vtr_radiance_at(from, u - tap, v - tap) + vtr_radiance_at(from, u + tap, v - tap) +
                                    vtr_radiance_at(from, u - tap, v + tap) + vtr_radiance_at(from, u + tap, v + tap);
            vtr_vector *pixel = &to->pixels[(size_t)y * to->width + x];
            *pixel = vec_mix(*pixel, tent / 4, share);
        }
    }
}

bool vtr_bloom_glow(const vtr_radiance *radiance, const vtr_settings *settings, vtr_radiance *glow) {
    vtr_radiance levels[BLOOM_MOST_LEVELS] = {{0}};
    bool ok = allocate_half(radiance, levels);
    if (ok)
        extract(radiance, settings, levels);
    uint32_t last = 0;
    while (ok && last + 1 < BLOOM_MOST_LEVELS &&
           (last == 0 || VTR_MIN(levels[last].width, levels[last].height) >= 2 * BLOOM_FEWEST_TEXELS)) {
        ok = allocate_half(&levels[last], &levels[last + 1]);
        if (ok)
            resample(&levels[last], &levels[last + 1], 2, 1);
        last++;
    }
    for (uint32_t level = last; ok && level > 1; level--)
        resample(&levels[level], &levels[level - 1], 0.5f, 1 - 1 / (float)(last - level + 2));
    *glow = levels[1];
    for (uint32_t level = 0; level < BLOOM_MOST_LEVELS; level++)
        if (level != 1)
            free(levels[level].pixels);
    return ok;
}
