#include "render/frame.h"

bool vtr_classic_shading_add(vtr_frame *frame) {
    (void)frame;
    return false;
}
