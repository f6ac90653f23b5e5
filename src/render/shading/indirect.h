/* Light that has been blocked or bounced on its way from the environment. */
#ifndef VTR_RENDER_INDIRECT_H
#define VTR_RENDER_INDIRECT_H
#include "render/declarations.h"

typedef struct {
    vtr_buffer uniforms;
} vtr_frame_indirect;

/* After the shadows, before lighting. */
void vtr_indirect_add(vtr_frame *frame);

#endif
