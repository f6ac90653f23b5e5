/* Anti-aliasing from one sample. Few pixels lie on edges, so those are listed first, and only they are searched and
 * rewritten. */
#ifndef VTR_RENDER_FXAA_H
#define VTR_RENDER_FXAA_H
#include "render/frame.h"

/* Changes `display` in place, unless TAA or several samples have smoothed it. */
vtr_image vtr_fxaa_add(const vtr_frame *frame, vtr_image display);

#endif
