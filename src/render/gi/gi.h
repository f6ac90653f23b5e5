/* Diffuse global illumination (GI): the environment's light as the scene blocks it, and all light that bounces or that
 * surfaces give off. It is traced on the host, in pathtracer/probes, and reaches shaders as one small image. */
#ifndef VTR_RENDER_GI_H
#define VTR_RENDER_GI_H
#include "render/frame.h"

/* After the environment and the lights, before ambient occlusion. */
void vtr_gi_add(vtr_frame *frame);
/* For a pass whose shader includes surroundings.glsl. `wanted` is the PROBES_* that it looks up. */
void vtr_pass_read_gi(vtr_pass *pass, const vtr_frame *frame, uint32_t wanted, vtr_program *program);
/* The frame's ambient occlusion, or none if the probes have all of it. */
vtr_image vtr_gi_remaining_occlusion(const vtr_frame *frame);

#endif
