#include "asset/procedural/pattern.h"
#include "asset/procedural/noise.h"

typedef struct {
    float height, cover;
} sample;

/* Two trains of waves that differ by one crest; where one gives way to the other, the ripples fork. */
static float ripples(const vtr_pattern *p, uint32_t seed, float u, float v) {
    const float phase = u * p->count + 1.25f * vtr_fractal_noise(seed, vtr_vec3(3 * u, 3 * v, 0), 3, 3);
    const float share = glm_smoothstep(-0.3f, 0.3f, vtr_noise(seed + 9, vtr_vec3(4 * u, 4 * v, 0), 4));
    const float first = 2 * VTR_PI * phase, second = first + 2 * VTR_PI * (u + v);
    return 0.5f + 0.45f * glm_lerp(sinf(first + 0.45f * sinf(first)), sinf(second + 0.45f * sinf(second)), share);
}

static float wood(const vtr_pattern *p, uint32_t seed, float u, float v) {
    const float rings = v * p->count + 2.2f * vtr_fractal_noise(seed, vtr_vec3(2 * u, 4 * v, 0), 2, 3);
    const float ring = rings - floorf(rings), fibres = vtr_fractal_noise(seed + 5, vtr_vec3(6 * u, 120 * v, 0), 0, 2);
    const float across_seam = vtr_fractal_noise(seed + 5, vtr_vec3(6 * u - 6, 120 * v, 0), 0, 2);
    return 0.72f - 0.42f * ring * ring * glm_smoothstep(1, 0.85f, ring) + 0.35f * glm_lerp(fibres, across_seam, u) +
           0.2f * vtr_noise(seed + 3, vtr_vec3(3 * u, 9 * v, 0), 3);
}

/* Blades fan out from the middle of the bottom edge. */
static sample grass(const vtr_pattern *p, uint32_t seed, float u, float v) {
    sample result = {1 - v, 0};
    for (uint32_t i = 0; i < (uint32_t)p->count; i++) {
        const float side = 2 * ((float)i + vtr_random_share(seed, i)) / p->count - 1;
        const float t = (1 - v) / ((0.6f + 0.4f * vtr_random_share(seed + 1, i)) * (1 - 0.35f * side * side));
        const float middle = 0.5f + side * (0.1f + 0.12f * t + 0.26f * t * t), half_width = 0.016f * (1 - t * t);
        const float cover = t < 1 ? glm_clamp_zo((half_width - fabsf(u - middle)) * p->size + 0.5f) : 0;
        if (cover > result.cover)
            result = (sample){t * (0.6f + 0.6f * vtr_random_share(seed + 2, i)), cover};
    }
    return result;
}

static sample sample_at(const vtr_pattern *p, float u, float v) {
    const uint32_t seed = (uint32_t)p->seed;
    switch (p->kind) {
    case VTR_PATTERN_RIPPLES: return (sample){ripples(p, seed, u, v), 1};
    case VTR_PATTERN_WOOD: return (sample){wood(p, seed, u, v), 1};
    case VTR_PATTERN_GRASS: return grass(p, seed, u, v);
    case VTR_PATTERN_CHECKS: return (sample){(float)(((int)(u * p->count) + (int)(v * p->count)) % 2), 1};
    default:
        return (sample){
            0.5f + 0.7f * vtr_fractal_noise(seed, vtr_vec3(u * p->count, v * p->count, 0), (int)p->count, 4), 1};
    }
}

static uint8_t byte_of(float share) {
    return (uint8_t)(glm_clamp_zo(share) * 255 + 0.5f);
}

static void encode(const vtr_pattern *p, const sample *samples, vtr_bitmap *bitmap) {
    const size_t side = bitmap->width;
    uint8_t ramp[256][3];
    for (int i = 0; i < 256; i++)
        for (int c = 0; c < 3; c++)
            ramp[i][c] = p->output == VTR_PATTERN_AS_HEIGHT
                             ? (uint8_t)i
                             : byte_of(vtr_srgb_from_linear(glm_lerp(p->second_color[c], p->color[c], (float)i / 255)));
    for (size_t y = 0; y < side; y++) {
        for (size_t x = 0; x < side; x++) {
            const sample *row = samples + y * side;
            uint8_t *texel = bitmap->rgba8 + 4 * (y * side + x);
            memcpy(texel, ramp[byte_of(row[x].height)], 3);
            texel[3] = byte_of(row[x].cover);
            if (p->output != VTR_PATTERN_AS_NORMAL)
                continue;
            const float right = row[(x + 1) % side].height - row[(x + side - 1) % side].height;
            const float down =
                samples[(y + 1) % side * side + x].height - samples[(y + side - 1) % side * side + x].height;
            const float slope = p->relief * p->size / 2;
            const vec3s normal = vtr_vec3_normalize(vtr_vec3(-right * slope, down * slope, 1));
            for (int c = 0; c < 3; c++)
                texel[c] = byte_of(0.5f + 0.5f * normal.raw[c]);
        }
    }
}

vtr_pattern vtr_pattern_default(vtr_pattern_kind kind) {
    return (vtr_pattern){.kind = kind, .size = 256, .count = 8, .relief = 0.01f, .color = {1, 1, 1}};
}

bool vtr_pattern_paint(const vtr_pattern *pattern, vtr_bitmap *bitmap, vtr_status *status) {
    const uint32_t side = (uint32_t)pattern->size;
    if (!vtr_bitmap_allocate(bitmap, side, side, status))
        return false;
    sample *samples = VTR_NEW(sample, (size_t)side * side);
    if (!samples)
        return vtr_fail_memory(status);
    for (uint32_t y = 0, i = 0; y < side; y++) {
        for (uint32_t x = 0; x < side; x++, i++) {
            samples[i] = sample_at(pattern, ((float)x + 0.5f) / pattern->size, ((float)y + 0.5f) / pattern->size);
            samples[i].height += pattern->grain * (vtr_random_share((uint32_t)pattern->seed, i) - 0.5f);
        }
    }
    encode(pattern, samples, bitmap);
    free(samples);
    return true;
}
