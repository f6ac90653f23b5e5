#include "scene/view.h"
#include "base/number.h"
#include "scene/choices.h"
#include "scene/distortion.h"
#include "scene/framing.h"
#include "scene/settings/words.h"
#include <vitrine/space.h>

#define DEFAULT_FOV_DEG 30.0f
#define DEFAULT_AZIMUTH_DEG 30.0
#define DEFAULT_POLAR_DEG 72.0

/* False if the settings put the eye somewhere themselves. */
static bool leaves_eye_to_camera(const vtr_settings *settings) {
    return isnan(settings->orbit[0]) && isnan(settings->target[0]) &&
           !vtr_direction_parse(settings->direction, (double[2]){0});
}

static bool has_name(const char *name, const char *wanted) {
    return name && strcmp(name, wanted) == 0;
}

static const char *camera_name(const void *list, uint32_t index) {
    const vitrine_scene *scene = list;
    const vtr_scene_camera *camera = &scene->cameras.items[index];
    return camera->data.name ? camera->data.name : scene->entities.items[camera->entity].name;
}

bool vtr_scene_choose_camera(const vitrine_scene *scene, uint32_t *camera, vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    const char *wanted = settings->camera;
    const bool placed = !leaves_eye_to_camera(settings) || !isnan(settings->padding) || settings->orthographic ||
                        !isnan(settings->pose[0]);
    *camera = strcmp(wanted, "auto") == 0 && scene->cameras.count > 0 && !placed ? 0 : VTR_NONE;
    if (strcmp(wanted, "auto") == 0 || strcmp(wanted, "none") == 0)
        return true;
    if (vtr_parse_index(wanted, camera) && *camera < scene->cameras.count)
        return true;
    for (*camera = 0; *camera < scene->cameras.count; ++*camera) {
        const vtr_scene_camera *candidate = &scene->cameras.items[*camera];
        if (has_name(candidate->data.name, wanted) || has_name(scene->entities.items[candidate->entity].name, wanted))
            return true;
    }
    return vtr_fail_choice(status, "camera", wanted, "scene", (vtr_choices){scene, scene->cameras.count, camera_name});
}

static void set_lens(const vtr_settings *settings, const vtr_lens *lens, vtr_view *view) {
    const float half_height = (float)view->height / 2;
    const double *pinhole = settings->intrinsics;
    view->center_px = (vec2s){{(float)view->width / 2, half_height}};
    const float asked_fov_rad = isnan(settings->fov_deg)
                                    ? 2 * atanf(settings->sensor_height_mm / (2 * settings->focal_length_mm))
                                    : glm_rad(settings->fov_deg);
    view->is_parallel = lens->orthographic_height_m > 0 && isnan(asked_fov_rad) && isnan(pinhole[0]);
    const float fov_rad = isnan(asked_fov_rad) ? lens->vertical_fov_rad : asked_fov_rad;
    view->focal_px.x = view->focal_px.y =
        half_height / (view->is_parallel ? lens->orthographic_height_m / 2 : tanf(fov_rad / 2));
    if (!isnan(pinhole[0])) {
        view->focal_px = (vec2s){{(float)pinhole[0], (float)pinhole[1]}};
        view->center_px = (vec2s){{(float)pinhole[2], (float)pinhole[3]}};
    }
}

static bool is_turned(const vtr_settings *settings) {
    return settings->turn_deg != 0 || settings->turn_rate != 0;
}

static void place_on_orbit(vitrine_scene *scene, vtr_view *view) {
    const vtr_settings *settings = &scene->settings.in_force;
    const bool automatic = isnan(settings->orbit[0]), aimed = !isnan(settings->target[0]);
    double degrees[2] = {settings->orbit[0], settings->orbit[1]};
    if (automatic && !vtr_direction_parse(settings->direction, degrees)) {
        degrees[0] = DEFAULT_AZIMUTH_DEG;
        degrees[1] = DEFAULT_POLAR_DEG;
    }
    const float azimuth = glm_rad((float)fmod(degrees[0], 360)), polar = glm_rad((float)fmod(degrees[1], 360));
    const vec3s back = vtr_vec3(sinf(polar) * sinf(azimuth), cosf(polar), sinf(polar) * cosf(azimuth));
    const vec3s up = vtr_vec3(-cosf(polar) * sinf(azimuth), sinf(polar), -cosf(polar) * cosf(azimuth));
    view->is_parallel |= automatic && settings->orthographic;
    float distance = automatic && !aimed && !is_turned(settings) ? vtr_frame_outline(scene, back, up, view) : 0;
    if (!(distance > 0)) {
        if (automatic || !aimed)
            vtr_scene_update_framing(scene);
        for (int i = 0; i < 3; i++)
            view->target.raw[i] =
                aimed ? (float)(settings->target[i] - scene->origin_m[i]) : scene->framing.center.raw[i];
        distance = automatic ? vtr_frame_cylinder(scene, back, view) : (float)settings->orbit[2];
    }
    view->world_from_view =
        vtr_matrix_facing(glms_vec3_muladds(back, distance, view->target), glms_vec3_negate(back), up);
}

/* What lies at the target's depth keeps its size. */
static void make_parallel(vtr_view *view) {
    const float depth_m = fabsf(vtr_transform_point(&view->view_from_world, view->target).z);
    view->focal_px = glms_vec2_divs(view->focal_px, depth_m > 0 ? depth_m : 1);
    view->is_parallel = true;
}

static void place_at_entity(const vitrine_scene *scene, const vtr_entity *entity, vtr_view *view) {
    const mat4s *frame = &entity->world_from_local;
    view->world_from_view = vtr_matrix_facing(glms_vec3(frame->col[3]), glms_vec3_negate(glms_vec3(frame->col[2])),
                                              glms_vec3(frame->col[1]));
    view->target = vtr_box_center(scene->bounds);
}

static void place_at_pose(const vitrine_scene *scene, vtr_view *view) {
    const vtr_settings *settings = &scene->settings.in_force;
    const double facing = settings->pose_axes == VITRINE_AXES_OPENCV ? -1 : 1;
    vec3s eye, forward, up;
    for (size_t i = 0; i < 3; i++) {
        const double *row = settings->pose + 4 * i;
        up.raw[i] = (float)(facing * row[1]);
        forward.raw[i] = (float)(-facing * row[2]);
        eye.raw[i] = (float)(row[3] - scene->origin_m[i]);
    }
    view->world_from_view = vtr_matrix_facing(eye, forward, up);
    view->target = vtr_box_center(scene->bounds);
}

static void turn(vtr_view *view, float degrees) {
    mat4s turning = glms_quat_mat4(glms_quatv(glm_rad(degrees), vtr_vec3(0, 1, 0)));
    turning.col[3] = glms_vec4(glms_vec3_sub(view->target, vtr_transform_point(&turning, view->target)), 1);
    view->world_from_view = glms_mat4_mul(turning, view->world_from_view);
}

void vtr_view_depth_range(const vtr_view *view, vtr_box box, float *nearest_m, float *farthest_m) {
    const vtr_box unit = {{{-1, -1, -1}}, {{1, 1, 1}}};
    const vtr_box seen = vtr_box_transform(vtr_box_is_empty(box) ? unit : box, &view->view_from_world);
    *nearest_m = -seen.max.z;
    *farthest_m = -seen.min.z;
}

static void set_depth_range(const vitrine_scene *scene, const vtr_lens *lens, vtr_view *view) {
    float nearest_m, farthest_m;
    vtr_view_depth_range(view, scene->bounds, &nearest_m, &farthest_m);
    const float scale_m = fmaxf(fmaxf(fabsf(nearest_m), fabsf(farthest_m)), 1e-12f);
    /* Reversed float depth is precise at any ratio, so the near plane can be very near. A power of two holds still. */
    view->near_m = lens->near_m > 0 || view->is_parallel ? lens->near_m : exp2f(floorf(log2f(scale_m)) - 14);
    view->far_m = lens->far_m > view->near_m ? lens->far_m : view->is_parallel ? view->near_m + 2 * scale_m : INFINITY;
}

bool vtr_scene_view(vitrine_scene *scene, double time_s, uint32_t width, uint32_t height, vtr_view *view,
                    vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    uint32_t index;
    if (!vtr_scene_choose_camera(scene, &index, status))
        return false;
    const vtr_scene_camera *camera = index == VTR_NONE ? NULL : &scene->cameras.items[index];
    const vtr_lens lens = camera ? camera->data.lens : (vtr_lens){.vertical_fov_rad = glm_rad(DEFAULT_FOV_DEG)};
    *view = (vtr_view){.width = width, .height = height};
    set_lens(settings, &lens, view);
    if (!isnan(settings->pose[0]))
        place_at_pose(scene, view);
    else if (camera && leaves_eye_to_camera(settings))
        place_at_entity(scene, &scene->entities.items[camera->entity], view);
    else
        place_on_orbit(scene, view);
    if (is_turned(settings))
        turn(view, (float)fmod(settings->turn_deg + settings->turn_rate * time_s, 360));
    view->view_from_world = glms_mat4_inv(view->world_from_view);
    if (settings->orthographic && !view->is_parallel)
        make_parallel(view);
    set_depth_range(scene, &lens, view);
    if (!view->is_parallel)
        view->distortion = vtr_distortion_of(settings->distortion);
    return true;
}

mat4s vtr_view_projection(const vtr_view *view, vec2s shift_px) {
    const float width = (float)view->width, height = (float)view->height, near = view->near_m, far = view->far_m;
    const float x = 2 * view->focal_px.x / width, y = -2 * view->focal_px.y / height;
    const float center_x = 2 * (view->center_px.x + shift_px.x) / width - 1;
    const float center_y = 2 * (view->center_px.y + shift_px.y) / height - 1;
    if (view->is_parallel)
        return (mat4s){
            {{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, 1 / (far - near), 0}, {center_x, center_y, far / (far - near), 1}}};
    const float slope = isinf(far) ? 0 : near / (far - near);
    return (mat4s){{{x, 0, 0, 0}, {0, y, 0, 0}, {-center_x, -center_y, slope, -1}, {0, 0, near * (1 + slope), 0}}};
}
