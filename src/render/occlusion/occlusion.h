/* Screen-space ambient occlusion. */
#ifndef VTR_RENDER_OCCLUSION_H
#define VTR_RENDER_OCCLUSION_H
#include "render/frame.h"

/* Gives the frame its `ambient_occlusion`. */
void vtr_occlusion_add(vtr_frame *frame);

#endif
