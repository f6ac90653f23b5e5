#include "render/occlusion/occlusion.h"
#include "render/shared/fill_depth.h"

VTR_SHADER(occlusion_depth_frag);
VTR_SHADER(horizons_frag);
VTR_SHADER(occlusion_blur_frag);
VTR_SHADER(occlusion_blur_half_frag);
VTR_SHADER(occlusion_enlarge_frag);

enum { RESOLUTION_HALF, RESOLUTION_FULL };

/* Of the picture's side. With GI it is only what is too small for the probes. */
#define RADIUS_SHARE 0.12f
#define RADIUS_SHARE_WITH_GI 0.05f

/* By ssao.quality. Each slice is searched on both sides. */
static const struct { uint32_t slices, steps; } qualities[] = {{1, 3}, {2, 3}, {3, 4}, {4, 8}};

/* As in search.glsl. */
typedef struct {
    int32_t grid_phase[2];
    float radius_m;
    float auto_radius_share;
    uint32_t noise_index;
} search;

static void push_search(vtr_pass *pass, const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    /* Noise that nothing averages had better hold still. */
    const bool is_averaged = frame->is_still || (settings->taa && !settings->debug_view);
    const uint32_t index = is_averaged ? frame->index : 0;
    /* The grid visits all four pixels in turn, diagonally first, so that their mean shows no grid. */
    const search s = {.grid_phase = {(int32_t)((index ^ index >> 1) & 1), (int32_t)(index & 1)},
                      .radius_m = isnan(settings->ssao_radius_m) ? 0 : settings->ssao_radius_m,
                      .auto_radius_share = frame->gi.kinds ? RADIUS_SHARE_WITH_GI : RADIUS_SHARE,
                      .noise_index = settings->seed + index};
    vtr_pass_push(pass, &s, sizeof s);
}

static vtr_image halve_depth(const vtr_frame *frame) {
    const vtr_image half = vtr_graph_image(frame->graph, "half depth", VK_FORMAT_D32_SFLOAT,
                                           vtr_divide_up(frame->width, 2), vtr_divide_up(frame->height, 2));
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ambient occlusion");
    vtr_pass_depth(pass, half, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_OCCLUSION_SOURCE, frame->depth, VTR_NEAREST);
    push_search(pass, frame);
    vtr_pass_fill_depth(pass, &vtr_shader_occlusion_depth_frag, (VkRect2D){.extent = {half.width, half.height}});
    return half;
}

/* Runs `program` wherever `depth` holds a surface, from `*image` into a new image of that size, which replaces it. */
static vtr_pass *add_step(const vtr_frame *frame, const vtr_program *program, vtr_image depth, VkFormat format,
                          vtr_image *image) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ambient occlusion");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_OCCLUSION_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_OCCLUSION_SOURCE, *image, VTR_NEAREST);
    *image = vtr_graph_image(frame->graph, "ambient occlusion", format, depth.width, depth.height);
    vtr_pass_color(pass, *image, VTR_CLEAR);
    vtr_pass_depth(pass, depth, VTR_READ_ONLY);
    push_search(pass, frame);
    vtr_pass_fullscreen(pass, program, VTR_DEPTH_FARTHER);
    return pass;
}

void vtr_occlusion_add(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    if (!settings->ssao || settings->ssao_radius_m == 0)
        return;
    const uint32_t stride = settings->ssao_resolution == RESOLUTION_HALF ? 2 : 1;
    const vtr_image depth = stride == 2 ? halve_depth(frame) : frame->depth;
    const vtr_program horizons = {.fragment = &vtr_shader_horizons_frag,
                                  .constants = {[CONSTANT_OCCLUSION_STRIDE] = stride,
                                                [CONSTANT_OCCLUSION_SLICES] = qualities[settings->ssao_quality].slices,
                                                [CONSTANT_OCCLUSION_STEPS] = qualities[settings->ssao_quality].steps}};
    const vtr_program blur = {.fragment =
                                  stride == 2 ? &vtr_shader_occlusion_blur_half_frag : &vtr_shader_occlusion_blur_frag,
                              .constants[CONSTANT_OCCLUSION_STRIDE] = stride};
    const vtr_program enlarge = {.fragment = &vtr_shader_occlusion_enlarge_frag,
                                 .constants[CONSTANT_OCCLUSION_STRIDE] = stride};

    vtr_image image = depth;
    add_step(frame, &horizons, depth, VK_FORMAT_R32G32_UINT, &image);
    add_step(frame, &blur, depth, stride == 2 ? VK_FORMAT_R32G32_UINT : VK_FORMAT_R8_UNORM, &image);
    if (stride == 2)
        vtr_pass_sample(add_step(frame, &enlarge, frame->depth, VK_FORMAT_R8_UNORM, &image), BINDING_OCCLUSION_DEPTH,
                        frame->depth, VTR_NEAREST);
    frame->ambient_occlusion = image;
}
