/* The environment: light from all around, and importance sampling of it. */
#ifndef VTR_PATHTRACER_SKY_H
#define VTR_PATHTRACER_SKY_H
#include "asset/image/image.h"
#include "pathtracer/light/distribution.h"
#include "scene/settings/settings.h"

typedef struct {
    char *name; /* Owned: the setting that it was read for. */
    vtr_panorama panorama;
    /* Only what is brighter than the mean is drawn, since BSDF sampling finds the rest as well (Karlik et al., "MIS
     * Compensation", 2019). An even sky is never drawn. */
    vtr_distribution bright;
    vtr_distribution downward; /* By the light that falls on level ground. */
    float level_lux;           /* That light, without `scale`. */
    float scale;
    float turn_cosine, turn_sine;
} vtr_sky;

/* Reads the panorama if the settings name another. Its light is multiplied by `scale`. */
bool vtr_sky_sync(vtr_sky *sky, const vtr_settings *settings, float scale, vtr_status *status);
void vtr_sky_free(vtr_sky *sky);

static inline bool vtr_sky_is_drawn(const vtr_sky *sky) {
    return sky->bright.total > 0 && sky->scale > 0;
}

typedef struct {
    vtr_vector direction, nits;
    float density; /* Over directions, with which vtr_sky_draw gives it. */
} vtr_sky_sample;

/* Of this panorama in the sky's place. */
vtr_vector vtr_sky_nits(const vtr_sky *sky, const vtr_panorama *panorama, vtr_vector direction);
vtr_sky_sample vtr_sky_look(const vtr_sky *sky, vtr_vector direction);
vtr_sky_sample vtr_sky_draw(const vtr_sky *sky, float u, float v);
/* In proportion to the light that it brings to level ground, of which there must be some. */
vtr_vector vtr_sky_draw_downward(const vtr_sky *sky, float u, float v);

#endif
