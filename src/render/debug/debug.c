#include "render/debug/views.h"
#include "render/frame.h"

bool vtr_debug_view_wants_motion(const vtr_settings *settings) {
    return settings->debug_view == VIEW_MOTION;
}

void vtr_debug_view_add(vtr_frame *frame) {
    (void)frame;
}
