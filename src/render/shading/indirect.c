#include "render/environment/ambient.h"
#include "render/frame.h"

void vtr_indirect_add(vtr_frame *frame) {
    (void)frame;
}

void vtr_pass_read_indirect(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_sample(pass, BINDING_SURROUNDINGS, frame->indirect.light, VTR_NEAREST);
    program->constants[CONSTANT_INDIRECT] = frame->indirect.light.id != 0;
}
