#include "render/frame.h"

void vtr_debug_view_add(vtr_frame *frame) {
    (void)frame;
}
