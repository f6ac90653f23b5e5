/* A camera move, made of the views that the user picks. */
#include "viewer.h"

#define CAMERA_NAME "film"
#define SECONDS_BETWEEN_KEYS 2.0

/* {0} if the scene has none. */
static vitrine_entity film_camera(const viewer *v) {
    const char *name;
    vitrine_entity camera;
    for (uint32_t i = 0; vitrine_scene_camera(v->scene, i, &name, &camera, NULL) == VITRINE_OK; i++)
        if (strcmp(name, CAMERA_NAME) == 0)
            return camera;
    return (vitrine_entity){0};
}

static uint32_t count_keys(const viewer *v, vitrine_entity camera, double *last_s) {
    vitrine_key_desc key = {.struct_size = sizeof key};
    uint32_t count = 0;
    while (vitrine_entity_get_key(v->scene, camera, count, &key, NULL) == VITRINE_OK)
        count++;
    *last_s = key.time_s;
    return count;
}

/* A scene's first camera becomes its view, so the user's is held first. */
static vitrine_result add_camera(viewer *v, vitrine_entity *camera, vitrine_error *error) {
    if (v->info.cameras == 0)
        viewer_set(v, "camera", "none");
    vitrine_result result = vitrine_entity_create(v->scene, VITRINE_ENTITY_DESC(.name = CAMERA_NAME), camera, error);
    result = result ? result : vitrine_entity_set_camera(v->scene, *camera, VITRINE_CAMERA_DESC(), error);
    return result ? result : vitrine_scene_describe(v->scene, &v->info, error);
}

static vitrine_key_desc key_of_view(const vitrine_view_info *view, uint32_t height) {
    const double *back = view->world_from_view + 8, *eye = view->world_from_view + 12;
    double distance_m = 0;
    for (int i = 0; i < 3; i++)
        distance_m += (eye[i] - view->target_m[i]) * back[i];
    distance_m = distance_m > 0 ? distance_m : 1;
    const double focal_px = view->focal_px[1] * (view->is_parallel ? distance_m : 1);
    vitrine_key_desc key = {.struct_size = sizeof key, .vertical_fov_rad = (float)(2 * atan(height / 2.0 / focal_px))};
    for (int i = 0; i < 3; i++) {
        key.position_m[i] = eye[i];
        key.target_m[i] = eye[i] - back[i] * distance_m;
    }
    return key;
}

void viewer_add_key(viewer *v) {
    vitrine_error error;
    vitrine_view_info view = {.struct_size = sizeof view};
    vitrine_entity camera = film_camera(v);
    if (!v->path || !viewer_check(v, vitrine_scene_view(v->scene, v->width, v->height, &view, &error), &error) ||
        (!camera.generation && !viewer_check(v, add_camera(v, &camera, &error), &error)))
        return;
    double last_s;
    const uint32_t count = count_keys(v, camera, &last_s);
    vitrine_key_desc key = key_of_view(&view, v->height);
    key.time_s = count ? last_s + SECONDS_BETWEEN_KEYS : 0;
    if (!viewer_check(v, vitrine_entity_add_key(v->scene, camera, &key, &error), &error))
        return;
    v->is_edited = true;
    viewer_touch(v);
    viewer_say(v, "Key %u of the camera '" CAMERA_NAME "', at %g s. Shift + N plays; Ctrl + S saves", count + 1,
               key.time_s);
}

void viewer_play_keys(viewer *v) {
    if (!film_camera(v).generation) {
        viewer_say(v, "There are no keys yet; N adds this view as one");
        return;
    }
    viewer_use_camera(v, CAMERA_NAME);
    viewer_set(v, "time", "0");
    v->is_paused = false;
}

double viewer_move_end_s(const viewer *v) {
    if (strcmp(viewer_get(v, "camera.orbit"), "auto") != 0)
        return 0;
    const char *chosen = viewer_get(v, "camera"), *name;
    vitrine_entity camera;
    double last_s = 0;
    for (uint32_t i = 0; vitrine_scene_camera(v->scene, i, &name, &camera, NULL) == VITRINE_OK; i++) {
        char index[16];
        snprintf(index, sizeof index, "%u", i);
        if (strcmp(chosen, index) == 0 || strcmp(chosen, name) == 0 || (i == 0 && strcmp(chosen, "auto") == 0))
            return count_keys(v, camera, &last_s) > 1 ? last_s : 0;
    }
    return 0;
}
