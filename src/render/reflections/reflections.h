/* Screen-space reflections. */
#ifndef VTR_RENDER_REFLECTIONS_H
#define VTR_RENDER_REFLECTIONS_H
#include "render/frame.h"

/* After the opaque surfaces and the sky. */
void vtr_reflections_add(vtr_frame *frame);

/* For a pass whose shader includes trace.glsl: call the first before that pass is made. */
void vtr_trace_prepare(vtr_frame *frame);
void vtr_pass_read_trace(vtr_pass *pass, const vtr_frame *frame);

#endif
