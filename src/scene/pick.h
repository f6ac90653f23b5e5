/* What lies along a ray or under a pixel, found on the host. */
#ifndef VTR_SCENE_PICK_H
#define VTR_SCENE_PICK_H
#include "scene/view.h"

typedef struct {
    uint32_t entity; /* VTR_NONE: nothing. */
    float depth_m;
    vec3s position_world, normal_world;
} vtr_hit;

typedef struct {
    vec3s origin, step; /* A hit's depth counts steps. */
    float from, to;
    uint32_t within, ignored; /* Roots of trees, or VTR_NONE. */
    bool hits_backs;
} vtr_cast;

vtr_hit vtr_scene_cast(const vitrine_scene *scene, vtr_cast cast);
vtr_hit vtr_scene_pick(const vitrine_scene *scene, const vtr_view *view, vec2s pixel);

#endif
