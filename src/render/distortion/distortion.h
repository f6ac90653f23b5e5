/* Lens distortion. The frame is drawn through a pinhole that shows a little more, and resampled at the end. */
#ifndef VTR_RENDER_DISTORTION_H
#define VTR_RENDER_DISTORTION_H
#include "render/aov/aov.h"

/* Takes an image with straight alpha. */
vtr_image vtr_distortion_add(const vtr_frame *frame, vtr_image color, VkFormat format);

/* How many times finer than the frame its data is drawn, so that the nearest texel is near. */
uint32_t vtr_distortion_data_scale(const vtr_frame *frame);
/* Replaces each target. */
void vtr_distortion_add_to_data(const vtr_frame *frame, vtr_image targets[VTR_AOV_TARGET_COUNT]);

#endif
