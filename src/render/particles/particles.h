/* Particles. */
#ifndef VTR_RENDER_PARTICLES_H
#define VTR_RENDER_PARTICLES_H
#include "render/declarations.h"

typedef struct {
    vtr_buffer uniforms;
} vtr_frame_particles;

/* Before the lights. */
void vtr_particles_simulate(vtr_frame *frame);
/* Over the frame's radiance. */
void vtr_particles_draw(vtr_frame *frame);

#endif
