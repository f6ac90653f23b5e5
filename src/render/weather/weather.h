/* What weather does to surfaces. */
#ifndef VTR_RENDER_WEATHER_H
#define VTR_RENDER_WEATHER_H
#include "render/declarations.h"

typedef struct {
    vtr_buffer uniforms;
} vtr_frame_weather;

/* Before meshes are drawn. */
void vtr_weather_begin(vtr_frame *frame);
/* For a pass that draws meshes. */
void vtr_pass_read_weather(vtr_pass *pass, const vtr_frame *frame);
/* Adapts a batch's program to one of the device's materials. */
void vtr_weather_specialise(const vtr_frame *frame, uint32_t material, vtr_program *program);

#endif
