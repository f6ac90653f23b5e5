/* The last steps: averaging samples, tone mapping and the background. */
#ifndef VTR_RENDER_DISPLAY_H
#define VTR_RENDER_DISPLAY_H
#include "render/frame.h"

/* The mean of a still's samples so far, of which `radiance` is the latest. */
vtr_image vtr_accumulate_add(const vtr_frame *frame, vtr_image radiance);
/* Tone-mapped sRGB with straight alpha, over the background. `glow` may be none. */
vtr_image vtr_tonemap_add(const vtr_frame *frame, vtr_image radiance, vtr_image glow);
/* The frame's radiance and glow over its background, as floats with straight alpha. */
vtr_image vtr_linear_output_add(const vtr_frame *frame);

#endif
