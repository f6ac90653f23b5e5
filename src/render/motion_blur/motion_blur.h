/* Motion blur by gathering along the fastest motion nearby, after McGuire et al., "A Reconstruction Filter for
 * Plausible Motion Blur", I3D 2012. The shutter is open for equally long before and after the frame's time. */
#ifndef VTR_RENDER_MOTION_BLUR_H
#define VTR_RENDER_MOTION_BLUR_H
#include "render/frame.h"

vtr_image vtr_motion_blur_add(const vtr_frame *frame, vtr_image radiance);

#endif
