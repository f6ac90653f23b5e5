/* Views of what the pipeline holds. */
#ifndef VTR_RENDER_DEBUG_H
#define VTR_RENDER_DEBUG_H
#include "render/frame.h"

/* True if the chosen view reads the frame's `motion`. */
bool vtr_debug_view_wants_motion(const vtr_settings *settings);
/* The chosen view, or `display` if there is none. */
vtr_image vtr_debug_view_add(const vtr_frame *frame, vtr_image display);

#endif
