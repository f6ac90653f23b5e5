#include "render/frame.h"

void vtr_reflections_add(vtr_frame *frame) {
    (void)frame;
}
