#include "render/display/display.h"

VTR_SHADER(accumulate_comp);
VTR_SHADER(tonemap_frag);
VTR_SHADER(linear_output_frag);
VTR_SHADER(fxaa_frag);

void vtr_accumulate_add(vtr_frame *frame) {
    const vtr_image_desc desc = {.format = VK_FORMAT_R32G32B32A32_SFLOAT,
                                 .width = frame->width,
                                 .height = frame->height,
                                 .usage = VK_IMAGE_USAGE_STORAGE_BIT};
    const vtr_image mean = vtr_graph_kept_image(frame->graph, "mean of samples", desc, 0, &(bool){0});
    vtr_pass *pass = vtr_graph_pass(frame->graph, "accumulate");
    vtr_pass_sample(pass, 0, frame->radiance, VTR_NEAREST);
    vtr_pass_store(pass, 1, mean);
    vtr_pass_push(pass, &(float){1 / (float)(frame->sample + 1)}, sizeof(float));
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_accumulate_comp}, vtr_divide_up(frame->width, 32),
                      vtr_divide_up(frame->height, 4), 1);
    frame->radiance = mean;
}

/* For a shader that includes backdrop.glsl. */
static vtr_image over_backdrop(const vtr_frame *frame, const char *name, VkFormat format, const vtr_program *program) {
    const vtr_frame_environment *e = &frame->environment;
    const vec4s plain = glms_vec4(e->background_color, e->background == VTR_BACKGROUND_TRANSPARENT ? 0 : 1);
    const bool studio = e->background == VTR_BACKGROUND_AUTO;
    const vec4s middle_and_corner[2] = {studio ? vtr_vec4(0.50f, 0.515f, 0.54f, 1) : plain,
                                        studio ? vtr_vec4(0.27f, 0.285f, 0.31f, 1) : plain};
    const vtr_image target = vtr_frame_image(frame, name, format);
    vtr_pass *pass = vtr_graph_pass(frame->graph, name);
    vtr_pass_color(pass, target, VTR_OVERWRITE);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, 1, frame->radiance, VTR_NEAREST);
    vtr_pass_push(pass, middle_and_corner, sizeof middle_and_corner);
    vtr_pass_fullscreen(pass, program, VTR_DEPTH_ANY);
    return target;
}

vtr_image vtr_linear_output_add(const vtr_frame *frame) {
    return over_backdrop(frame, "linear output", VK_FORMAT_R32G32B32A32_SFLOAT,
                         &(vtr_program){.fragment = &vtr_shader_linear_output_frag});
}

void vtr_display_add(vtr_frame *frame, bool with_fxaa) {
    const vtr_program tonemap = {.fragment = &vtr_shader_tonemap_frag,
                                 .constants = {frame->settings->tonemap, frame->settings->dither, with_fxaa}};
    frame->display = over_backdrop(frame, "tonemap", VK_FORMAT_R8G8B8A8_UNORM, &tonemap);
    if (!with_fxaa)
        return;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "fxaa");
    vtr_pass_sample(pass, 0, frame->display, VTR_BILINEAR);
    frame->display = vtr_frame_image(frame, "fxaa", VK_FORMAT_R8G8B8A8_UNORM);
    vtr_pass_color(pass, frame->display, VTR_OVERWRITE);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_fxaa_frag}, VTR_DEPTH_ANY);
}
