#include "pathtracer/camera.h"
#include "pathtracer/visibility.h"
#include "scene/distortion.h"
#include "scene/lens.h"

/* A blended texel that is fainter than this does not show in the picture. */
#define FAINTEST (0.5f / 255)

bool vtr_camera_place(vtr_traced_camera *camera, vitrine_scene *scene, double time_s, float shutter_s, uint32_t width,
                      uint32_t height, vtr_status *status) {
    *camera = (vtr_traced_camera){0};
    for (uint32_t key = 0; shutter_s > 0 && key < VTR_SHUTTER_KEYS; key++) {
        const double key_s = vtr_shutter_key_time_s(time_s, shutter_s, key);
        if (!vtr_scene_update(scene, key_s, status) ||
            !vtr_scene_view(scene, key_s, width, height, &camera->view, status))
            return false;
        camera->keys[key] = vtr_affine_from(&camera->view.world_from_view);
        camera->moves |= !vtr_affine_equals(&camera->keys[key], &camera->keys[0]);
    }
    if (!vtr_scene_update(scene, time_s, status) ||
        !vtr_scene_view(scene, time_s, width, height, &camera->view, status))
        return false;
    camera->keys[VTR_SHUTTER_KEYS / 2] = vtr_affine_from(&camera->view.world_from_view);
    return true;
}

/* The nearest of a small patch, as in the rasteriser. */
static float autofocus_m(const vtr_traced_camera *camera, const vitrine_scene *scene, const vtr_world *world) {
    const vtr_view *view = &camera->view;
    const double *point = scene->settings.in_force.focus_point;
    const float stride_px = fmaxf((float)view->height / 400, 1);
    float nearest_m = INFINITY;
    for (int y = -2; y <= 2; y++) {
        for (int x = -2; x <= 2; x++) {
            vtr_surface surface;
            if (vtr_camera_sees(camera, world, (float)(point[0] * view->width) + (float)x * stride_px,
                                (float)(point[1] * view->height) + (float)y * stride_px, &surface))
                nearest_m = fminf(nearest_m, vtr_view_depth_m(view, surface.position));
        }
    }
    return isfinite(nearest_m) && nearest_m > 0 ? nearest_m : vtr_camera_subject_depth_m(scene, view);
}

void vtr_camera_focus(vtr_traced_camera *camera, const vitrine_scene *scene, const vtr_world *world) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (!settings->dof || camera->view.is_parallel)
        return;
    camera->focus_m =
        isnan(settings->focus_distance_m) ? autofocus_m(camera, scene, world) : settings->focus_distance_m;
    const float horizon_blur_px = vtr_camera_horizon_blur_px(settings, &camera->view, camera->focus_m);
    camera->aperture_radius_m = horizon_blur_px * camera->focus_m / camera->view.focal_px.y;
}

vtr_ray vtr_camera_ray(const vtr_traced_camera *camera, float x_px, float y_px, vtr_vector lens, float time) {
    const vtr_view *view = &camera->view;
    vec2s place_px = {{x_px, y_px}};
    if (view->distortion.is_on)
        (void)vtr_view_undistort(view, &place_px);
    const vtr_vector aside = vec_xyz(place_px.x - view->center_px.x, view->center_px.y - place_px.y, 0) /
                             (vtr_vector){view->focal_px.x, view->focal_px.y, 1, 1};
    vtr_vector origin = view->is_parallel ? aside : vec_all(0);
    vtr_vector ahead = aside - origin + vec_xyz(0, 0, -1);
    if (camera->aperture_radius_m > 0) {
        origin = vtr_in_disc(lens[0], lens[1]) * camera->aperture_radius_m;
        ahead -= origin / camera->focus_m;
    }
    vtr_affine place = camera->keys[VTR_SHUTTER_KEYS / 2];
    if (camera->moves) {
        float share;
        const vtr_affine *key = &camera->keys[vtr_shutter_key(time, &share)];
        place = vtr_affine_mix(key, key + 1, share);
    }
    ahead = vtr_basis_apply(&place.axes, ahead);
    const float stretch = vec_length(ahead);
    return (vtr_ray){vtr_affine_apply(&place, origin), ahead / stretch, VTR_MAX(view->near_m, 0) * stretch,
                     view->far_m * stretch, time};
}

bool vtr_camera_sees(const vtr_traced_camera *camera, const vtr_world *world, float x_px, float y_px,
                     vtr_surface *surface) {
    const vtr_ray ray = vtr_camera_ray(camera, x_px, y_px, vec_all(0), 0.5f);
    const float pixel = 1 / camera->view.focal_px.y;
    const vtr_sight sight = {.culls_backs = true,
                             .coverage = FAINTEST,
                             .width_m = camera->view.is_parallel ? pixel : 0,
                             .spread = camera->view.is_parallel ? 0 : pixel};
    vtr_hit hit = vtr_first_hit(world, &ray);
    return vtr_find_surface(world, &ray, sight, &hit, surface);
}
