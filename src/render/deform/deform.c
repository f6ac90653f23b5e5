#include "render/frame.h"

void vtr_deform_add(vtr_frame *frame) {
    (void)frame;
}

void vtr_pass_read_deformed(vtr_pass *pass, const vtr_frame *frame) {
    (void)pass, (void)frame;
}
