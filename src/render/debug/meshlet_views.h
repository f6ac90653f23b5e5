/* The debug views that draw the meshes again. */
#ifndef VTR_RENDER_MESHLET_VIEWS_H
#define VTR_RENDER_MESHLET_VIEWS_H
#include "render/frame.h"

/* Paints over `target`, if the chosen view is one of these. */
void vtr_meshlet_views_add(const vtr_frame *frame, vtr_image target);

#endif
