/* Views of what the pipeline holds. */
#ifndef VTR_RENDER_DEBUG_H
#define VTR_RENDER_DEBUG_H
#include "render/declarations.h"

/* Replaces the frame's `display`. */
void vtr_debug_view_add(vtr_frame *frame);

#endif
