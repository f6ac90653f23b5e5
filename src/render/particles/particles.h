/* Particles: stepped, sorted, lit and drawn on the device. The host knows only how many there are. */
#ifndef VTR_RENDER_PARTICLES_H
#define VTR_RENDER_PARTICLES_H
#include "render/declarations.h"
#include "render/lights/light.h"

/* Particles that shine, one after the other among the sprites. */
typedef struct {
    struct gpu_light light; /* At the emitter, with a range that holds the light of them all. */
    uint32_t first_sprite, count;
} vtr_particle_lights;

typedef struct {
    uint32_t count; /* Simulated in this frame. */
    vtr_buffer sprites, keys, table;
    const vtr_particle_lights *lights;
    uint32_t light_group_count;
    vtr_image reactive; /* Red is how far a pixel's history should be dropped; none without TAA or particles. */
} vtr_frame_particles;

/* True if this frame's particles need the cover map. */
bool vtr_particles_meet_ground(const vtr_frame *frame);
/* After the weather, and before the lights. */
void vtr_particles_simulate(vtr_frame *frame);
/* Moves the lights of a list that belong to particles to where those are. */
void vtr_particles_move_lights(const vtr_frame *frame, vtr_buffer lights, uint32_t count);
/* Over the frame's radiance. */
void vtr_particles_draw(vtr_frame *frame);

#endif
