/* The G-buffer will not do: it is jittered, quantised and simplified, and leaves out what is blended. */
#include "render/aov/aov.h"
#include "render/distortion/distortion.h"
#include "render/geometry/geometry.h"
#include "render/splats/splats.h"
#include "render/visibility/visibility.h"

VTR_SHADER(aov_frag);

vtr_aov_place vtr_aov_place_of(vitrine_content content) {
    static const vtr_aov_place places[] = {[VITRINE_CONTENT_NORMAL] = {0, 16, 0},
                                           [VITRINE_CONTENT_DEPTH] = {0, 16, 12},
                                           [VITRINE_CONTENT_ALBEDO] = {1, 16, 0},
                                           [VITRINE_CONTENT_ID] = {1, 16, 12},
                                           [VITRINE_CONTENT_MOTION] = {2, 8, 0}};
    return places[content];
}

vtr_image vtr_aov_target(const vtr_frame *frame, uint32_t target, uint32_t width, uint32_t height) {
    static const char *const names[] = {"normal and metres", "albedo and id", "exact motion"};
    static const VkFormat formats[] = {VK_FORMAT_R32G32B32A32_SFLOAT, VK_FORMAT_R32G32B32A32_UINT,
                                       VK_FORMAT_R32G32_SFLOAT};
    return vtr_graph_image(frame->graph, names[target], formats[target], width, height);
}

static vtr_draw_list cull_at_full_detail(const vtr_frame *frame, mat4s clip_from_world) {
    vtr_settings settings = *frame->settings;
    vtr_frame exact = *frame;
    settings.lod = false;
    exact.settings = &settings;
    return vtr_cull(&exact, &(vtr_cull_request){.name = "data outputs",
                                                .tests = CULL_FRUSTUM,
                                                .classes = CLASS_ANY,
                                                .view = &frame->view,
                                                .clip_from_world = clip_from_world});
}

void vtr_aov_add(const vtr_frame *frame, vtr_image targets[VTR_AOV_TARGET_COUNT]) {
    const vtr_mesh_style style = {.program = {.fragment = &vtr_shader_aov_frag, .constants[CONSTANT_MOTION] = true},
                                  .raster = {.depth_test = VTR_DEPTH_NEARER_OR_SAME, .writes_depth = true},
                                  .clip_from_world = glms_mat4_mul(vtr_view_projection(&frame->view, glms_vec2_zero()),
                                                                   frame->view.view_from_world)};
    const vtr_draw_list list = cull_at_full_detail(frame, style.clip_from_world);
    const uint32_t scale = vtr_distortion_data_scale(frame), width = scale * frame->width,
                   height = scale * frame->height;
    const vtr_image depth = vtr_graph_image(frame->graph, "depth of data", VK_FORMAT_D32_SFLOAT, width, height);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "data outputs");
    for (uint32_t i = 0; i < VTR_AOV_TARGET_COUNT; i++) {
        targets[i] = vtr_aov_target(frame, i, width, height);
        vtr_pass_color(pass, targets[i], VTR_CLEAR);
    }
    vtr_pass_depth(pass, depth, VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, &list);
    vtr_splats_add_data(frame, targets, depth);
    vtr_distortion_add_to_data(frame, targets);
}
