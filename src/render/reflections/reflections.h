/* Screen-space reflections. */
#ifndef VTR_RENDER_REFLECTIONS_H
#define VTR_RENDER_REFLECTIONS_H
#include "render/declarations.h"

typedef struct {
    vtr_buffer uniforms;
} vtr_frame_reflections;

/* After the opaque surfaces and the sky. */
void vtr_reflections_add(vtr_frame *frame);

#endif
