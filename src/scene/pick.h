/* What lies under a pixel, found on the host. */
#ifndef VTR_SCENE_PICK_H
#define VTR_SCENE_PICK_H
#include "scene/view.h"

typedef struct {
    uint32_t entity; /* VTR_NONE: nothing. */
    float depth_m;
    vec3s position_world;
} vtr_hit;

vtr_hit vtr_scene_pick(const vitrine_scene *scene, const vtr_view *view, vec2s pixel);

#endif
