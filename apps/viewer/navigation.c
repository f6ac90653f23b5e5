/* Moving the camera. Whatever the view was, it becomes an orbit, which is what the command line can repeat. */
#include "viewer.h"

#define DEGREES_A_WINDOW 220.0 /* For a drag over its height. */
#define ZOOM_A_TURN 0.88

typedef struct {
    double theta_deg, phi_deg, distance_m, target[3];
    double right[3], up[3], back[3], eye[3];
    double focal_px;

} orbit;

static bool read_orbit(viewer *v, orbit *o) {
    vitrine_view_info view = {.struct_size = sizeof view};
    if (!v->path || vitrine_scene_view(v->scene, v->width, v->height, &view, NULL) != VITRINE_OK)
        return false;
    *o = (orbit){.focal_px = view.focal_px[1]};
    double size_m = 0;
    for (int i = 0; i < 3; i++) {
        o->right[i] = view.world_from_view[i];
        o->up[i] = view.world_from_view[4 + i];
        o->back[i] = view.world_from_view[8 + i];
        o->eye[i] = view.world_from_view[12 + i];
        o->distance_m += (o->eye[i] - view.target_m[i]) * o->back[i];
        size_m = fmax(size_m, v->info.bounds_max_m[i] - v->info.bounds_min_m[i]);
    }
    /* A file's camera circles what is in the middle of its picture. */
    vitrine_hit hit = {.struct_size = sizeof hit};
    const bool is_orbit = strcmp(viewer_get(v, "camera.orbit"), "auto") != 0;
    if (!is_orbit && v->info.cameras > 0 && strcmp(viewer_get(v, "camera"), "none") != 0 &&
        o->distance_m < size_m / 2 &&
        vitrine_scene_pick(v->scene, v->width, v->height, v->width / 2.0, v->height / 2.0, &hit, NULL) == VITRINE_OK &&
        hit.found)
        o->distance_m = hit.depth_m;
    o->distance_m = o->distance_m > 0 ? o->distance_m : fmax(size_m / 4, 1e-6);
    o->focal_px *= view.is_parallel ? o->distance_m : 1;

    for (int i = 0; i < 3; i++)
        o->target[i] = is_orbit ? view.target_m[i] : o->eye[i] - o->back[i] * o->distance_m;
    o->theta_deg = atan2(-o->right[2], o->right[0]) * 180 / PI;
    o->phi_deg = atan2(hypot(o->back[0], o->back[2]), o->back[1]) * 180 / PI;
    return true;
}

static void write_orbit(viewer *v, const orbit *o) {
    const double turned_deg = strtod(viewer_get(v, "camera.turn"), NULL),
                 rate = strtod(viewer_get(v, "camera.turn_rate"), NULL);
    viewer_set_numbers(v, "camera.orbit",
                       (double[]){remainder(o->theta_deg - turned_deg - rate * v->time_s, 360), o->phi_deg,
                                  fmin(fmax(o->distance_m, 1e-9), 1e12)},
                       3);
    viewer_set_numbers(v, "camera.target", o->target, 3);
    vitrine_view_info view = {.struct_size = sizeof view};
    if (vitrine_scene_view(v->scene, v->width, v->height, &view, NULL) == VITRINE_OK &&
        (view.is_parallel || view.focal_px[1] != o->focal_px))
        viewer_set_numbers(v, "camera.fov", &(double){2 * atan(v->height / 2.0 / o->focal_px) * 180 / PI}, 1);
}

static void look_from_eye(orbit *o) {
    const double theta = o->theta_deg * PI / 180, phi = o->phi_deg * PI / 180;
    const double back[3] = {sin(phi) * sin(theta), cos(phi), sin(phi) * cos(theta)};
    for (int i = 0; i < 3; i++)
        o->target[i] = o->eye[i] - back[i] * o->distance_m;
}

void viewer_drag_view(viewer *v, viewer_drag kind, float x_px, float y_px) {
    orbit o;
    if (!read_orbit(v, &o))
        return;
    const double degrees_a_px = kind == DRAG_PAN    ? 0
                                : kind == DRAG_LOOK ? 180 / PI / o.focal_px
                                                    : DEGREES_A_WINDOW / v->height;
    o.theta_deg -= x_px * degrees_a_px;
    o.phi_deg = fmin(fmax(o.phi_deg - y_px * degrees_a_px, 0), 180);
    if (kind == DRAG_LOOK)
        look_from_eye(&o);
    for (int i = 0; kind == DRAG_PAN && i < 3; i++)
        o.target[i] += (o.up[i] * y_px - o.right[i] * x_px) * o.distance_m / o.focal_px;
    write_orbit(v, &o);
}

void viewer_zoom(viewer *v, double turns) {
    orbit o;
    if (read_orbit(v, &o)) {
        o.distance_m *= pow(ZOOM_A_TURN, turns);
        write_orbit(v, &o);
    }
}

/* The speed follows the distance to the target, so it suits a town as well as a ring. */
void viewer_fly(viewer *v, double right, double up, double forward, double elapsed_s) {
    orbit o;
    if (!read_orbit(v, &o))
        return;
    for (int i = 0; i < 3; i++)
        o.target[i] += (o.right[i] * right + (i == 1 ? up : 0) - o.back[i] * forward) * o.distance_m * 0.5 * elapsed_s;
    write_orbit(v, &o);
}

void viewer_focus(viewer *v, float x_px, float y_px) {
    orbit o;
    const vitrine_hit hit = viewer_pick(v, x_px, y_px);
    if (!hit.found || !read_orbit(v, &o))
        return;
    memcpy(o.target, hit.position_m, sizeof o.target);
    o.distance_m = hit.depth_m * 0.7;
    write_orbit(v, &o);
    if (strcmp(viewer_get(v, "camera.focus_distance"), "auto") != 0)
        viewer_set(v, "camera.focus_distance", "auto");
}

void viewer_use_camera(viewer *v, const char *camera) {
    viewer_set(v, "camera", camera);
    viewer_set(v, "camera.view", NULL);
    viewer_set(v, "camera.orbit", NULL);
    viewer_set(v, "camera.target", NULL);
    viewer_set(v, "camera.fov", NULL);
}
