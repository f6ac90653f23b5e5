#include "pathtracer/picture/develop.h"
#include "base/parallel.h"
#include "scene/formulas/display.h"
#include "scene/formulas/tone_curves.h"
#include "scene/settings/surroundings.h"

typedef struct {
    const vtr_radiance *radiance;
    const vtr_settings *settings;
    const vitrine_picture *picture;
    vtr_radiance glow; /* May have no pixels. */
    bool is_transparent, is_studio;
    vtr_vector backdrop_middle, backdrop_to_corner;
} darkroom;

/* With straight alpha. `glow` is what falls on the backdrop; where there is none to take it, it becomes coverage. */
static vtr_vector straight_radiance(const darkroom *d, uint32_t x, uint32_t y, vtr_vector *glow) {
    vtr_vector covered = d->radiance->pixels[(size_t)y * d->radiance->width + x];
    float coverage = covered[3];
    *glow = vec_all(0);
    if (d->glow.pixels) {
        const float knee = bloom_knee(d->settings->bloom_threshold);
        *glow = vtr_radiance_at(&d->glow, ((float)x + 0.5f) / 4, ((float)y + 0.5f) / 4);
        covered += *glow * (d->is_transparent ? 1 : coverage) -
                   glow_above_knee(covered, knee, bloom_curvature(knee), d->settings->bloom_strength);
        if (d->is_transparent)
            coverage += (1 - coverage) * VTR_MIN(vec_largest(*glow), 1);
    }
    return vec_with_w(covered / VTR_MAX(coverage, 1e-4f), coverage);
}

/* Jimenez's interleaved gradient noise. */
static float dither_at(uint32_t x, uint32_t y) {
    const float phase = 0.06711056f * ((float)x + 0.5f) + 0.00583715f * ((float)y + 0.5f);
    const float noise = 52.9829189f * (phase - (float)(int)phase);
    return (noise - (float)(int)noise - 0.5f) * DITHER_LEVELS;
}

/* A background colour goes in after tone mapping, so that it comes out as it was typed. */
static void write_color(const darkroom *d, uint32_t x, uint32_t y, vtr_vector radiance, vtr_vector backdrop,
                        vtr_vector glow) {
    float coverage = radiance[3];
    /* A highlight on clear glass covers little and shines much, and the curve would flatten it to nothing. */
    const float shine = vec_largest(radiance) * coverage;
    if (!d->is_transparent && shine > coverage) {
        radiance *= coverage / VTR_MIN(shine, 1);
        coverage = VTR_MIN(shine, 1);
    }
    vtr_vector color = tone_curve((int)d->settings->tonemap, vec_with_w(radiance, 0));
    if (!d->is_transparent)
        color = vec_mix(backdrop + (1 - backdrop) * glow / (1 + vec_largest(glow)), color, coverage);
    color = vec_where(color < SRGB_TOE_END, color * SRGB_TOE_SLOPE, srgb_above_toe(color)) * 255;
    if (d->settings->dither)
        color += dither_at(x, y) * (d->is_studio ? 1 : coverage);
    const vtr_vector levels = vec_clamp(vec_with_w(color, d->is_transparent ? 255 * coverage : 255), 0, 255) + 0.5f;
    uint8_t *out = (uint8_t *)d->picture->pixels + 4 * ((size_t)y * d->picture->width + x);
    for (int c = 0; c < 4; c++)
        out[c] = (uint8_t)levels[c];
}

static bool develop_row(void *context, uint32_t y, vtr_status *status) {
    (void)status;
    const darkroom *d = context;
    const vitrine_picture *picture = d->picture;
    for (uint32_t x = 0; x < picture->width; x++) {
        vtr_vector glow, radiance = straight_radiance(d, x, y, &glow);
        const float falloff =
            backdrop_falloff(((float)x + 0.5f) / (float)picture->width, ((float)y + 0.5f) / (float)picture->height);
        const vtr_vector backdrop = d->backdrop_middle + d->backdrop_to_corner * falloff;
        if (picture->content == VITRINE_CONTENT_COLOR) {
            write_color(d, x, y, radiance, backdrop, glow);
            continue;
        }
        if (!d->is_transparent)
            radiance = vec_with_w(radiance * radiance[3] + (backdrop + glow) * (1 - radiance[3]), 1);
        memcpy((float *)picture->pixels + 4 * ((size_t)y * picture->width + x), &radiance, sizeof radiance);
    }
    return true;
}

bool vtr_develop(const vtr_radiance *radiance, const vtr_settings *settings, const vitrine_picture *picture,
                 vtr_status *status) {
    vec3s color;
    const vtr_background_kind background = vtr_background_of(settings, &color);
    const bool is_studio = background == VTR_BACKGROUND_AUTO;
    darkroom d = {.radiance = radiance,
                  .settings = settings,
                  .picture = picture,
                  .is_transparent = background == VTR_BACKGROUND_TRANSPARENT,
                  .is_studio = is_studio,
                  .backdrop_middle = vec_from(is_studio ? VTR_STUDIO_BACKDROP_MIDDLE : color),
                  .backdrop_to_corner = is_studio ? vec_from(VTR_STUDIO_BACKDROP_TO_CORNER) : vec_all(0)};
    const bool glows = settings->bloom && settings->bloom_strength > 0;
    const bool ok = (!glows || vtr_bloom_glow(radiance, settings, &d.glow) || vtr_fail_memory(status)) &&
                    vtr_parallel_for(picture->height, settings->threads, develop_row, &d, status);
    free(d.glow.pixels);
    return ok;
}
