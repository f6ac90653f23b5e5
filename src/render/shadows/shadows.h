/* Shadow maps. Each is drawn again only when something in it has changed. */
#ifndef VTR_RENDER_SHADOWS_H
#define VTR_RENDER_SHADOWS_H
#include "render/frame.h"

/* Chooses which of the sorted lights cast shadows, sets their `shadow`, and draws their maps. */
void vtr_local_shadows_assign(vtr_frame *frame, struct gpu_light *lights, uint32_t count);
/* After the lights. */
void vtr_shadows_add(vtr_frame *frame);
/* For a pass whose shader includes shadows.glsl. */
void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
