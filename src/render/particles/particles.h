/* Particles: stepped, sorted, lit and drawn on the device. The host knows only how many there are. */
#ifndef VTR_RENDER_PARTICLES_H
#define VTR_RENDER_PARTICLES_H
#include "render/frame.h"
#include "render/lights/light.h"

/* True if this frame's particles need the cover map. */
bool vtr_particles_meet_ground(const vtr_frame *frame);
/* After the weather, and before the lights. */
void vtr_particles_simulate(vtr_frame *frame);
/* Moves the lights of a list that belong to particles to where those are. */
void vtr_particles_move_lights(const vtr_frame *frame, vtr_buffer lights, uint32_t count);
/* Over the frame's radiance. */
void vtr_particles_draw(vtr_frame *frame);

#endif
