/* Shadow maps. */
#ifndef VTR_RENDER_SHADOWS_H
#define VTR_RENDER_SHADOWS_H
#include "render/declarations.h"

typedef struct {
    vtr_image sun_atlas; /* None: suns cast no shadows. */
    vtr_buffer cascades;
} vtr_frame_shadows;

/* After the lights. */
void vtr_shadows_add(vtr_frame *frame);
/* For a pass whose shader includes shadows.glsl. */
void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
