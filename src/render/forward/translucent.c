#include "render/forward/forward.h"

void vtr_translucent_add(vtr_frame *frame) {
    vtr_water_add(frame);
    vtr_particles_draw(frame);
    vtr_blended_add(frame);
}
