/* The last steps: averaging samples, tone mapping and the background. */
#ifndef VTR_RENDER_DISPLAY_H
#define VTR_RENDER_DISPLAY_H
#include "render/frame.h"

/* Replaces the frame's radiance with the mean of its samples so far. */
void vtr_accumulate_add(vtr_frame *frame);
void vtr_display_add(vtr_frame *frame);
/* The radiance over its background, as floats with straight alpha. */
vtr_image vtr_linear_output_add(const vtr_frame *frame);

#endif
