/* The G-buffer will not do: it is jittered, quantised and simplified, and leaves out what is blended. */
#include "render/aov/aov.h"
#include "render/geometry/geometry.h"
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
    targets[0] = vtr_frame_image(frame, "normal and metres", VK_FORMAT_R32G32B32A32_SFLOAT);
    targets[1] = vtr_frame_image(frame, "albedo and id", VK_FORMAT_R32G32B32A32_UINT);
    targets[2] = vtr_frame_image(frame, "exact motion", VK_FORMAT_R32G32_SFLOAT);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "data outputs");
    for (uint32_t i = 0; i < VTR_AOV_TARGET_COUNT; i++)
        vtr_pass_color(pass, targets[i], VTR_CLEAR);
    vtr_pass_depth(pass, vtr_frame_image(frame, "depth of data", VK_FORMAT_D32_SFLOAT), VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, &list);
}
