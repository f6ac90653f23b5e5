/* Shadow maps. */
#ifndef VTR_RENDER_SHADOWS_H
#define VTR_RENDER_SHADOWS_H
#include "render/declarations.h"
#include "render/lights/light.h"

typedef struct {
    vtr_image sun_atlas; /* None: suns cast no shadows. */
    vtr_buffer cascades;
} vtr_frame_shadows;

/* Chooses which of the sorted lights cast shadows, and sets their `shadow`. */
void vtr_local_shadows_assign(vtr_frame *frame, struct gpu_light *lights, uint32_t count);
/* After the lights. */
void vtr_shadows_add(vtr_frame *frame);
/* For a pass whose shader includes shadows.glsl. */
void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
