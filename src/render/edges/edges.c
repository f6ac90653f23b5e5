/* The G-buffer will not do: it lacks glass and the parts' ids, and its samples would put a thin line off centre. */
#include "render/edges/edges.h"
#include "render/geometry/geometry.h"
#include "render/visibility/visibility.h"
#include "scene/edges.h"

VTR_SHADER(edge_surfaces_frag);
VTR_SHADER(edges_frag);

/* Larger than the picture by the lines' width, so that a pixel's square has its corners on texels. */
static vtr_image draw_surfaces(const vtr_frame *frame, uint32_t line_px) {
    vtr_view view = frame->view;
    view.width += line_px;
    view.height += line_px;
    view.center_px = glms_vec2_adds(view.center_px, (float)line_px / 2);
    const vtr_mesh_style style = {
        .program = {.fragment = &vtr_shader_edge_surfaces_frag},
        .raster = {.depth_test = VTR_DEPTH_NEARER_OR_SAME, .writes_depth = true},
        .unused_textures = ~(1u << SLOT_BASE_COLOR | 1u << SLOT_HEIGHT),
        .unused_features = MATERIAL_LAYERS,
        .clip_from_world = glms_mat4_mul(vtr_view_projection(&view, frame->camera.jitter_px), view.view_from_world)};
    const vtr_draw_list list = vtr_cull(frame, &(vtr_cull_request){.name = "edges",
                                                                   .tests = CULL_FRUSTUM,
                                                                   .classes = CLASS_ANY,
                                                                   .is_one_sample = frame->sample_count == 1,
                                                                   .view = &view,
                                                                   .clip_from_world = style.clip_from_world});
    const vtr_image surfaces =
        vtr_graph_image(frame->graph, "edge surfaces", VK_FORMAT_R32G32B32A32_UINT, view.width, view.height);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "edges");
    vtr_pass_color(pass, surfaces, VTR_CLEAR);
    vtr_pass_depth(pass, vtr_graph_image(frame->graph, "edge depth", VK_FORMAT_D32_SFLOAT, view.width, view.height),
                   VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, &list);
    return surfaces;
}

void vtr_edges_add(const vtr_frame *frame) {
    if (!frame->settings->edges || !frame->content->classes)
        return;
    const vtr_edge_style style = vtr_edge_style_of(frame->settings, &frame->view);
    const vtr_image surfaces = draw_surfaces(frame, style.width_px);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "edges");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_EDGE_SURFACES, surfaces, VTR_NEAREST);
    vtr_pass_push(pass, &style, sizeof style);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_edges_frag, .blend = VTR_BLEND_OVER},
                        VTR_DEPTH_ANY);
}
