/* Lighting surfaces. */
#ifndef VTR_RENDER_SHADING_H
#define VTR_RENDER_SHADING_H
#include "render/frame.h"

/* For a pass whose shader includes lighting.glsl: declares its inputs, and sets its constants in `program`. */
void vtr_pass_read_lighting(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);
/* The same for the surfaces in the depth image, which are also shaded by ambient occlusion. */
void vtr_pass_read_opaque_lighting(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

/* Lights the G-buffer into the frame's new `radiance`. */
void vtr_deferred_add(vtr_frame *frame);

#endif
