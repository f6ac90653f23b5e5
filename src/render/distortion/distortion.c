#include "render/distortion/distortion.h"
#include "render/distortion/lens_map.h"

VTR_SHADER(distort_color_frag);
VTR_SHADER(distort_data_frag);

enum { FINEST_DATA_SCALE = 3, MOST_DATA_TEXELS = 1 << 22 };

static void resample(vtr_pass *pass, const vtr_frame *frame, uint32_t scale, const vtr_shader *shader) {
    const vtr_view *view = &frame->picture_view;
    const struct gpu_lens_map map = {.radial = vtr_vec3_at(view->distortion.radial, 0),
                                     .texels_per_px = (float)scale,
                                     .tangential = vtr_vec3_at(view->distortion.tangential, 0),
                                     .focal_px = view->focal_px,
                                     .center_px = view->center_px,
                                     .pinhole_focal_px = frame->view.focal_px,
                                     .pinhole_center_px = frame->view.center_px};
    vtr_pass_push(pass, &map, sizeof map);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = shader}, VTR_DEPTH_ANY);
}

vtr_image vtr_distortion_add(const vtr_frame *frame, vtr_image color, VkFormat format) {
    const vtr_view *view = &frame->picture_view;
    if (!view->distortion.is_on)
        return color;
    const vtr_image target = vtr_graph_image(frame->graph, "distorted", format, view->width, view->height);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "distortion");
    vtr_pass_sample(pass, BINDING_DISTORTION_COLOR, color, VTR_NEAREST);
    vtr_pass_color(pass, target, VTR_OVERWRITE);
    resample(pass, frame, 1, &vtr_shader_distort_color_frag);
    return target;
}

uint32_t vtr_distortion_data_scale(const vtr_frame *frame) {
    uint32_t scale = frame->picture_view.distortion.is_on ? FINEST_DATA_SCALE : 1;
    while (scale > 1 && ((uint64_t)frame->width * frame->height * scale * scale > MOST_DATA_TEXELS ||
                         VTR_MAX(frame->width, frame->height) * scale > vtr_gpu_longest_side(frame->gpu)))
        scale--;
    return scale;
}

void vtr_distortion_add_to_data(const vtr_frame *frame, vtr_image targets[VTR_AOV_TARGET_COUNT]) {
    static const uint32_t bindings[VTR_AOV_TARGET_COUNT] = {BINDING_DISTORTION_NORMAL, BINDING_DISTORTION_ALBEDO,
                                                            BINDING_DISTORTION_MOTION};
    const vtr_view *view = &frame->picture_view;
    if (!view->distortion.is_on)
        return;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "distortion");
    for (uint32_t i = 0; i < VTR_AOV_TARGET_COUNT; i++) {
        vtr_pass_sample(pass, bindings[i], targets[i], VTR_NEAREST);
        targets[i] = vtr_aov_target(frame, i, view->width, view->height);
        vtr_pass_color(pass, targets[i], VTR_OVERWRITE);
    }
    resample(pass, frame, vtr_distortion_data_scale(frame), &vtr_shader_distort_data_frag);
}
