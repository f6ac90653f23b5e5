#include "render/frame.h"

void vtr_indirect_add(vtr_frame *frame) {
    (void)frame;
}
