#include "render/frame.h"

void vtr_particles_simulate(vtr_frame *frame) {
    (void)frame;
}

void vtr_particles_draw(vtr_frame *frame) {
    (void)frame;
}
