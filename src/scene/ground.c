#include "scene/ground.h"
#include "scene/settings/surroundings.h"
#include "scene/view.h"

enum { GROUND_AUTO, GROUND_OFF, GROUND_ON };

bool vtr_ground_is_wanted(const vitrine_scene *scene) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (vtr_box_is_empty(scene->bounds))
        return false;
    if (settings->ground == GROUND_AUTO)
        return vtr_background_of(settings, &(vec3s){0}) == VTR_BACKGROUND_AUTO && settings->preset != VTR_PRESET_FAST;
    return settings->ground == GROUND_ON;
}

bool vtr_ground_is_on_page(const vtr_settings *settings) {
    const vtr_background_kind background = vtr_background_of(settings, &(vec3s){0});
    return background == VTR_BACKGROUND_COLOR || background == VTR_BACKGROUND_TRANSPARENT;
}

static bool is_framed(const vitrine_scene *scene) {
    return scene->framing.structure_revision == scene->structure_revision && scene->framing.radius_m > 0;
}

static vtr_box model_bounds(const vitrine_scene *scene) {
    const struct vtr_framing *framing = &scene->framing;
    if (!is_framed(scene) || !framing->has_strays)
        return scene->bounds;
    const vec3s half = vtr_vec3(framing->radius_m, framing->half_height_m, framing->radius_m);
    return (vtr_box){glms_vec3_sub(framing->center, half), glms_vec3_add(framing->center, half)};
}

float vtr_framed_floor_m(const vitrine_scene *scene) {
    if (is_framed(scene))
        return scene->framing.center.y - scene->framing.half_height_m;
    return NAN;
}

/* A transparent picture from a camera that someone placed is for compositing, which needs the true shadow. */
static bool is_for_compositing(const vitrine_scene *scene) {
    const vtr_settings *settings = &scene->settings.in_force;
    uint32_t camera;
    return vtr_background_of(settings, &(vec3s){0}) == VTR_BACKGROUND_TRANSPARENT &&
           (!isnan(settings->orbit[0]) || !isnan(settings->pose[0]) ||
            (vtr_scene_choose_camera(scene, &camera, &(vtr_status){0}) && camera != VTR_NONE));
}

vtr_ground vtr_ground_at(const vitrine_scene *scene, float floor_m) {
    const vtr_box bounds = model_bounds(scene);
    const vec3s middle = vtr_box_center(bounds), half = vtr_box_half_size(bounds);
    const float height_m = fmaxf(bounds.max.y - floor_m, 0);
    const float width_m = fmaxf(2.1f * hypotf(half.x, half.z), fmaxf(0.1f * height_m, 1e-12f));
    return (vtr_ground){.middle = vtr_vec3(middle.x, floor_m, middle.z),
                        .model_width_m = width_m,
                        .model_height_m = height_m,
                        .width_m = 1.6f * width_m + 1.2f * fminf(height_m, 2 * width_m),
                        .size_m = fmaxf(width_m, 0.6f * height_m),
                        .strength = scene->settings.in_force.ground_strength,
                        .is_on_page = vtr_ground_is_on_page(&scene->settings.in_force) && !is_for_compositing(scene)};
}
