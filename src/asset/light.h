/* A light, in its entity's space. The entity's scale changes neither its size nor its strength. */
#ifndef VTR_ASSET_LIGHT_H
#define VTR_ASSET_LIGHT_H
#include "base/maths.h"
#include <vitrine/content.h>

/* Spots, suns and area lights shine along -Z. Area lights (rectangles and discs) lie in the XY plane, centred on the
 * origin; they are one-sided Lambertian emitters that the camera does not see. */
typedef struct {
    vitrine_light_kind kind;
    vec3s color;
    float intensity; /* Candela; lux for a sun; nits for an area light. */
    float range_m;   /* 0: unlimited. */
    float inner_cone_rad, outer_cone_rad;
    float width_m, height_m; /* A rectangle's, along X and Y; above 0. */
    float radius_m;          /* A disc's; above 0. */
} vtr_light;

/* Gives an area light the default for each size that is 0, and clears the sizes that its kind does not have. */
void vtr_light_settle_size(vtr_light *light);
/* 0 for a punctual light. */
float vtr_light_area_m2(const vtr_light *light);

#endif
