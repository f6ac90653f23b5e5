/* Anti-aliasing from one sample. Few pixels lie on edges, so those are listed first, and only they are searched and
 * rewritten. */
#ifndef VTR_RENDER_FXAA_H
#define VTR_RENDER_FXAA_H
#include "render/frame.h"

/* Changes the frame's `display` in place. */
void vtr_fxaa_add(vtr_frame *frame);

#endif
