/* The frame's lights. All but suns are sorted by depth; each depth bin knows the first and last that touch it,
 * and each screen tile has a bit for each that overlaps it (Drobot, "Improved Culling for Tiled and Clustered
 * Rendering", SIGGRAPH 2017). */
#ifndef VTR_RENDER_LIGHTS_H
#define VTR_RENDER_LIGHTS_H
#include "render/frame.h"
#include "render/lights/light.h"

void vtr_lights_add(vtr_frame *frame);
/* For a pass whose shader includes lights.glsl. */
void vtr_pass_read_lights(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
