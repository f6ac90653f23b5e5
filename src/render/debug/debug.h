/* Views of what the pipeline holds. */
#ifndef VTR_RENDER_DEBUG_H
#define VTR_RENDER_DEBUG_H
#include "render/declarations.h"

/* True if the chosen view reads the frame's `motion`. */
bool vtr_debug_view_wants_motion(const vtr_settings *settings);
/* Replaces the frame's `display`. */
void vtr_debug_view_add(vtr_frame *frame);

#endif
