#include "scene/lamps.h"

#define BULB_SHARE 0.01f /* Of a lamp's reach. */
#define LARGEST_BULB_M 0.05f

float vtr_lamp_bulb_m(const vitrine_scene *scene, float range_m) {
    const float scene_m = 2 * glms_vec3_norm(vtr_box_half_size(scene->bounds));
    const float reach_m = range_m > 0 ? fminf(range_m, scene_m) : scene_m;
    return fmaxf(fminf(BULB_SHARE * reach_m, LARGEST_BULB_M),
                 fmaxf(scene->settings.in_force.shadow_lamp_radius_m, 1e-12f));
}

float vtr_lamp_radius_m(const vitrine_scene *scene, float range_m) {
    return fminf(scene->settings.in_force.shadow_lamp_radius_m, vtr_lamp_bulb_m(scene, range_m));
}
