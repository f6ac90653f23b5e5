/* From radiance to a picture, as the rasteriser's last passes do: exposure, bloom, tone mapping and the backdrop. */
#ifndef VTR_PATHTRACER_DEVELOP_H
#define VTR_PATHTRACER_DEVELOP_H
#include "base/vector.h"
#include "scene/settings/settings.h"
#include <vitrine/picture.h>

typedef struct {
    uint32_t width, height;
    vtr_vector *pixels; /* Radiance times coverage, and the coverage. */
} vtr_radiance;

/* What automatic exposure multiplies it by; 1 in the other modes. */
float vtr_metered_gain(const vtr_radiance *radiance, const vtr_settings *settings);

/* Bloom's glow, at a quarter of the size. False when memory has run out; free the pixels either way. */
bool vtr_bloom_glow(const vtr_radiance *radiance, const vtr_settings *settings, vtr_radiance *glow);
/* Bilinear, at a place in texels. */
vtr_vector vtr_radiance_at(const vtr_radiance *image, float x, float y);

/* Fills a picture of COLOR or RADIANCE. */
bool vtr_develop(const vtr_radiance *radiance, const vtr_settings *settings, const vitrine_picture *picture,
                 vtr_status *status);

#endif
