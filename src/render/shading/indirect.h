/* Light that has been blocked or bounced on its way from the environment. */
#ifndef VTR_RENDER_INDIRECT_H
#define VTR_RENDER_INDIRECT_H
#include "render/frame.h"

bool vtr_indirect_is_wanted(const vtr_frame *frame);
/* After the shadows, before lighting. */
void vtr_indirect_add(vtr_frame *frame);
/* For a pass that lights the opaque surfaces with lighting.glsl. */
void vtr_pass_read_indirect(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
