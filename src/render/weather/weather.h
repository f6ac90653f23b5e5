/* What weather does to surfaces, and what particles and water need to know of it. */
#ifndef VTR_RENDER_WEATHER_H
#define VTR_RENDER_WEATHER_H
#include "render/frame.h"

/* Before meshes are drawn. */
void vtr_weather_begin(vtr_frame *frame);
/* For a pass that draws meshes, or whose shader includes air.glsl. */
void vtr_pass_read_weather(vtr_pass *pass, const vtr_frame *frame);
/* True if one of the device's materials moves its vertices, so that even its depth needs mesh.vert. */
bool vtr_weather_bends(const vtr_frame *frame, uint32_t material);
/* Adapts a batch's program to the weather, and to its material's height texture. */
void vtr_weather_specialise(const vtr_frame *frame, const vtr_batch *batch, bool may_tessellate, vtr_program *program);

/* The middle of a body of water's surface, in world space. */
vec3s vtr_water_center(const vitrine_scene *scene, const vtr_water *water);

#endif
