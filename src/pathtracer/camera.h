/* Rays from the eye: a thin lens, which may move while the shutter is open. */
#ifndef VTR_PATHTRACER_CAMERA_H
#define VTR_PATHTRACER_CAMERA_H
#include "pathtracer/world/world.h"
#include "scene/view.h"

typedef struct {
    vtr_view view; /* In the middle of the shutter's time. */
    vtr_affine keys[VTR_SHUTTER_KEYS];
    bool moves;
    float aperture_radius_m, focus_m; /* A radius of 0 is a pinhole. */
} vtr_traced_camera;

/* A pinhole at `time_s`, to which the scene is left updated. */
bool vtr_camera_place(vtr_traced_camera *camera, vitrine_scene *scene, double time_s, float shutter_s, uint32_t width,
                      uint32_t height, vtr_status *status);
/* Opens the lens and focuses it, as the settings say. */
void vtr_camera_focus(vtr_traced_camera *camera, const vitrine_scene *scene, const vtr_world *world);

/* Through a point of the picture, in pixels. `lens` is two numbers in [0, 1). */
vtr_ray vtr_camera_ray(const vtr_traced_camera *camera, float x_px, float y_px, vtr_vector lens, float time);
/* From the middle of the lens and of the shutter's time, to the first surface that shows at all. */
bool vtr_camera_sees(const vtr_traced_camera *camera, const vtr_world *world, float x_px, float y_px,
                     vtr_surface *surface);

static inline float vtr_view_depth_m(const vtr_view *view, vtr_vector position) {
    return -vec_dot(position - vec_load3(view->world_from_view.raw[3]), vec_load3(view->world_from_view.raw[2]));
}

#endif
