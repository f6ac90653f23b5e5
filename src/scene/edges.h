/* Feature lines: what the settings come to, for both renderers. */
#ifndef VTR_SCENE_EDGES_H
#define VTR_SCENE_EDGES_H
#include "scene/view.h"

/* A point is inked if the surfaces differ at the corners of a square round it, which is `width_px` wide. */
typedef struct {
    vec3s color;
    float crease_cosine;
    uint32_t width_px;
} vtr_edge_style;

vtr_edge_style vtr_edge_style_of(const vtr_settings *settings, const vtr_view *view);

#endif
