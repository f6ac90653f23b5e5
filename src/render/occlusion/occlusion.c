#include "render/frame.h"

void vtr_occlusion_add(vtr_frame *frame) {
    (void)frame;
}
