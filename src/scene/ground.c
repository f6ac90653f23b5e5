#include "scene/ground.h"
#include "scene/settings/surroundings.h"

enum { GROUND_AUTO, GROUND_OFF, GROUND_ON };

bool vtr_ground_is_wanted(const vitrine_scene *scene) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (vtr_box_is_empty(scene->bounds))
        return false;
    if (settings->ground == GROUND_AUTO)
        return vtr_background_of(settings, &(vec3s){0}) == VTR_BACKGROUND_AUTO && settings->preset != VTR_PRESET_FAST;
    return settings->ground == GROUND_ON;
}

float vtr_framed_floor_m(const vitrine_scene *scene) {
    if (scene->framing.structure_revision == scene->structure_revision && scene->framing.radius_m > 0)
        return scene->framing.center.y - scene->framing.half_height_m;
    return NAN;
}

vtr_ground vtr_ground_at(const vitrine_scene *scene, float floor_m) {
    const vec3s middle = vtr_box_center(scene->bounds), half = vtr_box_half_size(scene->bounds);
    const float height_m = fmaxf(scene->bounds.max.y - floor_m, 0);
    const float width_m = fmaxf(2.1f * hypotf(half.x, half.z), fmaxf(0.1f * height_m, 1e-12f));
    return (vtr_ground){.middle = vtr_vec3(middle.x, floor_m, middle.z),
                        .model_width_m = width_m,
                        .model_height_m = height_m,
                        .width_m = 1.6f * width_m + 1.2f * fminf(height_m, 2 * width_m),
                        .strength = scene->settings.in_force.ground_strength};
}
