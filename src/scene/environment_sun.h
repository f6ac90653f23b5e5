/* The sun of a panorama: its brightest spot, be that the sun itself or a studio's key light. The rasteriser takes it
 * out of the panorama and lights with it as with any sun, so that it casts shadows. What is taken has one colour, and
 * with what is left it sums to the panorama. */
#ifndef VTR_SCENE_ENVIRONMENT_SUN_H
#define VTR_SCENE_ENVIRONMENT_SUN_H
#include "asset/image/image.h"
#include "base/maths.h"
#include "scene/settings/settings.h"

typedef enum { VTR_ENVIRONMENT_SUN_AUTO, VTR_ENVIRONMENT_SUN_ON, VTR_ENVIRONMENT_SUN_OFF } vtr_environment_sun_choice;

/* In the panorama's own directions and units. Zeroed, there is none. */
typedef struct {
    vec3s direction;   /* Towards it. */
    vec3s color;       /* Its largest channel is 1. */
    float lux;         /* Times `color`, on a surface that faces it. */
    float radius_rad;  /* Of an even disc that is as spread out. */
    float level_share; /* Its share of all the light on a level floor. */
    /* It is what lies above `floor_nits`, within `reach_rad` of `center`. */
    vec3s center;
    float reach_rad, floor_nits;
} vtr_environment_sun;

/* `environment.sun`, where auto is off without shadows. */
vtr_environment_sun_choice vtr_environment_sun_choice_of(const vtr_settings *settings);
/* Auto finds none unless a spot stands out and brings a good share of the light. */
vtr_environment_sun vtr_environment_sun_find(const vtr_panorama *panorama, vtr_environment_sun_choice choice);
/* Leaves the light that is not direct. */
void vtr_environment_sun_remove(const vtr_environment_sun *sun, vtr_panorama *panorama);
/* The same for one row. `taken_nits`, times the sun's colour, is what each texel lost; it may be NULL. */
void vtr_environment_sun_remove_from_row(const vtr_environment_sun *sun, vtr_panorama *panorama, uint32_t row,
                                         float *taken_nits);
/* Its direction once `environment.rotation` has turned it. */
vec3s vtr_environment_sun_direction_world(const vtr_environment_sun *sun, const vtr_settings *settings);

#endif
