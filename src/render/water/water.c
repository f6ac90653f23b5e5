#include "render/frame.h"

void vtr_water_add(vtr_frame *frame) {
    (void)frame;
}
