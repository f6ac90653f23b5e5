/* How the view becomes samples. */
#ifndef VTR_RENDER_CAMERA_H
#define VTR_RENDER_CAMERA_H
#include "render/frame.h"

/* True if a still needs to know where things were one frame earlier. */
bool vtr_camera_looks_back(const vtr_settings *settings);
/* Fills the frame's `camera` and `uniforms`. */
void vtr_camera_begin(vtr_frame *frame);

#endif
