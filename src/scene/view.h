/* Where the picture is taken from. */
#ifndef VTR_SCENE_VIEW_H
#define VTR_SCENE_VIEW_H
#include "scene/scene.h"

/* As formulas/distortion.h takes it. */
typedef struct {
    bool is_on;
    float radial[3], tangential[3];
} vtr_distortion;

/* View space looks along -Z with +Y up. A point at depth d = -z lands on pixel
 * center_px + focal_px * (x, -y) / d, or without the division in a parallel projection. */
typedef struct {
    mat4s world_from_view, view_from_world;
    vec2s focal_px, center_px;
    uint32_t width, height;
    bool is_parallel;
    float near_m, far_m;       /* `far_m` may be infinite in perspective. */
    vec3s target;              /* What the eye looks at, or would circle. */
    vtr_distortion distortion; /* It bends the pixels that the rest gives. */
} vtr_view;

/* The index of the camera that the settings name, or VTR_NONE. */
bool vtr_scene_choose_camera(const vitrine_scene *scene, uint32_t *camera, vtr_status *status);

/* The view that an updated scene's settings ask for. */
bool vtr_scene_view(vitrine_scene *scene, double time_s, uint32_t width, uint32_t height, vtr_view *view,
                    vtr_status *status);

/* To Vulkan's clip space, with depth reversed: 1 at the near plane. The picture moves by `shift_px`. */
mat4s vtr_view_projection(const vtr_view *view, vec2s shift_px);

/* The depths between which a box lies. */
void vtr_view_depth_range(const vtr_view *view, vtr_box box, float *nearest_m, float *farthest_m);

#endif
