/* Next event estimation: drawing a point of a light, and the density with which that finds what a path has met. */
#ifndef VTR_PATHTRACER_LIGHT_SAMPLING_H
#define VTR_PATHTRACER_LIGHT_SAMPLING_H
#include "pathtracer/world/world.h"

typedef struct {
    vtr_vector direction;
    vtr_vector lux; /* On a surface that faces it, over the chance of drawing it. */
    float density;  /* Over directions; 0 for a punctual light, which no path meets. */
    /* Shadows are tested towards a point of the light's extent, and as far as `clearance_m` before it. */
    vtr_vector target;
    float clearance_m;
    bool is_far; /* `target` is a direction. */
} vtr_light_sample;

/* Each takes up to three random numbers, and is false if it brings no light. The last draws glowing triangles too. */
bool vtr_sample_sky(const vtr_sky *sky, vtr_vector random, vtr_light_sample *sample);
bool vtr_sample_sun(const vtr_lights *lights, vtr_vector random, vtr_light_sample *sample);
bool vtr_sample_lamp(const vtr_world *world, const vtr_receiver *receiver, vtr_vector random, vtr_light_sample *sample);

vtr_ray vtr_shadow_ray(const vtr_light_sample *sample, vtr_vector origin, float time);

float vtr_glowing_surface_density(const vtr_world *world, const vtr_receiver *receiver, const vtr_surface *surface);

/* What rectangles and discs shine back along a ray, up to `far_m`. They hide nothing. Each is weighed against drawing
 * it from `receiver`, where the ray was drawn with `ray_density`; 0 gives them in full. */
vtr_vector vtr_area_lamps_along(const vtr_lights *lights, const vtr_ray *ray, float far_m, const vtr_receiver *receiver,
                                float ray_density);

#endif
