#include "render/frame.h"

void vtr_weather_begin(vtr_frame *frame) {
    (void)frame;
}

void vtr_pass_read_weather(vtr_pass *pass, const vtr_frame *frame) {
    (void)pass, (void)frame;
}

void vtr_weather_specialise(const vtr_frame *frame, uint32_t material, vtr_program *program) {
    (void)frame, (void)material, (void)program;
}
