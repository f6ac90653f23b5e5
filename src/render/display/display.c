#include "render/display/display.h"
#include "render/bloom/bloom.h"
#include "render/display/backdrop.h"

VTR_SHADER(accumulate_comp);
VTR_SHADER(tonemap_frag);
VTR_SHADER(linear_output_frag);

vtr_image vtr_accumulate_add(const vtr_frame *frame, vtr_image radiance) {
    if (frame->sample_count == 1)
        return radiance;
    const vtr_image_desc desc = {.format = VK_FORMAT_R32G32B32A32_SFLOAT,
                                 .width = frame->width,
                                 .height = frame->height,
                                 .usage = VK_IMAGE_USAGE_STORAGE_BIT};
    const vtr_image mean = vtr_graph_kept_image(frame->graph, "mean of samples", desc, 0, &(bool){0});
    vtr_pass *pass = vtr_graph_pass(frame->graph, "accumulate");
    vtr_pass_sample(pass, BINDING_DISPLAY_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_store(pass, BINDING_DISPLAY_MEAN, mean);
    vtr_pass_push(pass, &(float){1 / (float)(frame->sample + 1)}, sizeof(float));
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_accumulate_comp}, vtr_divide_up(frame->width, 32),
                      vtr_divide_up(frame->height, 4), 1);
    return mean;
}

/* For a shader that includes backdrop.glsl. */
static vtr_image over_backdrop(const vtr_frame *frame, vtr_image radiance, vtr_image glow, const char *name,
                               VkFormat format, vtr_program program) {
    const vtr_frame_environment *e = &frame->environment;
    const bool studio = e->background == VTR_BACKGROUND_AUTO;
    const struct gpu_backdrop backdrop = {.middle = studio ? VTR_STUDIO_BACKDROP_MIDDLE : e->background_color,
                                          .to_corner = studio ? VTR_STUDIO_BACKDROP_TO_CORNER : glms_vec3_zero(),
                                          .least_dither = studio ? 1 : 0,
                                          .share_per_px = {{1 / (float)frame->width, 1 / (float)frame->height}},
                                          .glow_uv_per_px = {{1 / (float)VTR_MAX(GLOW_TEXEL_PX * glow.width, 1u),
                                                              1 / (float)VTR_MAX(GLOW_TEXEL_PX * glow.height, 1u)}},
                                          .bloom = vtr_bloom_threshold(frame->settings)};
    program.constants[CONSTANT_TRANSPARENT] = e->background == VTR_BACKGROUND_TRANSPARENT;
    program.constants[CONSTANT_GLOW] = glow.id != 0;
    const vtr_image target = vtr_frame_image(frame, name, format);
    vtr_pass *pass = vtr_graph_pass(frame->graph, name);
    vtr_pass_color(pass, target, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_DISPLAY_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_DISPLAY_GLOW, glow, VTR_BILINEAR);
    vtr_pass_push(pass, &backdrop, sizeof backdrop);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_ANY);
    return target;
}

vtr_image vtr_linear_output_add(const vtr_frame *frame) {
    return over_backdrop(frame, frame->radiance, frame->glow, "linear output", VK_FORMAT_R32G32B32A32_SFLOAT,
                         (vtr_program){.fragment = &vtr_shader_linear_output_frag});
}

vtr_image vtr_tonemap_add(const vtr_frame *frame, vtr_image radiance, vtr_image glow) {
    const vtr_program tonemap = {
        .fragment = &vtr_shader_tonemap_frag,
        .constants = {[CONSTANT_CURVE] = frame->settings->tonemap, [CONSTANT_DITHER] = frame->settings->dither}};
    return over_backdrop(frame, radiance, glow, "tonemap", VK_FORMAT_R8G8B8A8_UNORM, tonemap);
}
