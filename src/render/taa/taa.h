/* Temporal anti-aliasing. While anything changes, history follows the motion vectors and is held to what the new frame
 * shows nearby. Once nothing does, it needs neither, and becomes the plain mean that a still would be. */
#ifndef VTR_RENDER_TAA_H
#define VTR_RENDER_TAA_H
#include "render/frame.h"

/* Blends `radiance` into the history, and returns that. */
vtr_image vtr_taa_add(const vtr_frame *frame, vtr_image radiance);

/* A hash of all that the picture depends on, but for the jitter and the exposure. */
uint64_t vtr_picture_signature(const vtr_frame *frame);

#endif
