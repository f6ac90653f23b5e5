/* Feature lines along creases, silhouettes and the borders between parts. */
#ifndef VTR_RENDER_EDGES_H
#define VTR_RENDER_EDGES_H
#include "render/frame.h"

/* Draws them over the frame's `radiance`. */
void vtr_edges_add(const vtr_frame *frame);

#endif
