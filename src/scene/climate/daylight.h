/* The colours of the sun and the sky, painted by the sun's height rather than simulated. */
#ifndef VTR_SCENE_DAYLIGHT_H
#define VTR_SCENE_DAYLIGHT_H
#include "scene/climate/climate.h"

typedef struct {
    vec3s zenith, middle, horizon, sunward; /* Nits; the last is the horizon below the sun. */
    vec3s cloud_lit, cloud_shade, haze;
    vec3s sun_lux, moon_lux; /* At most one of them is not black. */
    float night;             /* 0 to 1: how well the stars show. */
} vtr_daylight;

vtr_daylight vtr_daylight_of(const vtr_climate_rules *rules, const vtr_climate_state *state);

#endif
