/* Paths, and the settings that cameras carry. */
#include "scene/file/moves.h"
#include "scene/view.h"

versors vtr_rotation_towards(const double from_m[3], const double to_m[3]) {
    const vec3s forward =
        vtr_vec3((float)(to_m[0] - from_m[0]), (float)(to_m[1] - from_m[1]), (float)(to_m[2] - from_m[2]));
    const vec3s up = forward.x == 0 && forward.z == 0 ? vtr_vec3(0, 0, -1) : vtr_vec3(0, 1, 0);
    return glms_mat4_quat(vtr_matrix_facing(glms_vec3_zero(), forward, up));
}

/* A Catmull-Rom spline; `along` counts points. */
static void point_on(const vtr_path *path, double along, double point_m[3]) {
    const uint32_t first = (uint32_t)along + path->point_count - 1;
    const double t = along - floor(along), s = 1 - t;
    const double weights[] = {-t * s * s / 2, 1 + t * t * (1.5 * t - 2.5), 1 + s * s * (1.5 * s - 2.5), -s * t * t / 2};
    memset(point_m, 0, 3 * sizeof *point_m);
    for (uint32_t k = 0; k < 4; k++)
        for (size_t axis = 0; axis < 3; axis++)
            point_m[axis] += weights[k] * path->points[3 * (size_t)((first + k) % path->point_count) + axis];
}

static void follow(vitrine_scene *scene, const vtr_path *path, double time_s) {
    if (path->keys.count > 0) {
        vtr_move_play(scene, path, time_s);
        return;
    }
    vtr_transform *posed = &scene->entities.items[path->entity.slot].posed;
    const double laps = time_s / path->lap_s, along = (laps - floor(laps)) * path->point_count;
    double ahead_m[3];
    point_on(path, along, posed->translation_m);
    point_on(path, along + 0.25, ahead_m);
    posed->rotation = vtr_rotation_towards(posed->translation_m, path->has_target ? path->target_m : ahead_m);
    vtr_entity_mark_moved(scene, path->entity.slot);
}

void vtr_source_withdraw_camera_settings(vitrine_scene *scene) {
    for (uint32_t row = 0; scene->source.camera_in_force.generation && row < VTR_SETTING_COUNT; row++)
        if (scene->settings.layers[VTR_LAYER_CAMERA][row].is_set)
            vtr_settings_set(&scene->settings, VTR_LAYER_CAMERA, row, NULL, &(vtr_status){0});
    scene->source.camera_in_force = (vtr_link){0};
}

static bool apply_camera_settings(vitrine_scene *scene, vtr_status *status) {
    vtr_scene_source *source = &scene->source;
    uint32_t index = VTR_NONE;
    if (source->camera_settings.count > 0 && !vtr_scene_choose_camera(scene, &index, &(vtr_status){0}))
        index = VTR_NONE; /* Whatever needs a view reports that. */
    const vtr_link camera =
        vtr_item_link(scene, VTR_ENTITIES, index == VTR_NONE ? VTR_NONE : scene->cameras.items[index].entity);
    if (vtr_links_match(camera, source->camera_in_force))
        return true;
    vtr_source_withdraw_camera_settings(scene);
    source->camera_in_force = camera;
    for (uint32_t i = 0; i < source->camera_settings.count; i++) {
        const vtr_camera_setting *setting = &source->camera_settings.items[i];
        if (vtr_links_match(setting->camera, camera) &&
            !vtr_settings_set(&scene->settings, VTR_LAYER_CAMERA, setting->row, setting->value, status))
            return false;
    }
    return true;
}

bool vtr_source_play(vitrine_scene *scene, double time_s, vtr_status *status) {
    for (uint32_t i = 0; i < scene->source.paths.count; i++)
        if (vtr_item_is_live(scene, VTR_ENTITIES, scene->source.paths.items[i].entity))
            follow(scene, &scene->source.paths.items[i], time_s);
    return apply_camera_settings(scene, status);
}
