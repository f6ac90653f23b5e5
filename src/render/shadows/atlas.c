#include "render/shadows/atlas.h"
#include "render/geometry/geometry.h"
#include "render/shared/fill_depth.h"
#include "render/visibility/visibility.h"

vtr_shadow_atlas vtr_shadow_atlas_open(const vtr_frame *frame, const char *name, uint32_t width, uint32_t height) {
    const vtr_settings *settings = frame->settings;
    const vtr_image_desc desc = {.format = VK_FORMAT_D32_SFLOAT,
                                 .width = width,
                                 .height = height,
                                 .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT};
    const float lod_error_px = settings->lod ? settings->lod_error_px : 0;
    vtr_shadow_atlas atlas = {.name = name};
    atlas.image = vtr_graph_kept_image(
        frame->graph, name, desc,
        vtr_hash(frame->content->version ^ frame->weather.version, &lod_error_px, sizeof lod_error_px),
        &atlas.is_defined);
    atlas.is_new = !atlas.is_defined;
    return atlas;
}

bool vtr_shadow_atlas_renew(const vtr_frame *frame, vtr_shadow_atlas *atlas, VkRect2D area, uint64_t key,
                            uint64_t *held) {
    if (!atlas->is_new && *held == key)
        return false;
    *held = key;
    if (atlas->is_new && atlas->is_defined)
        return true;
    vtr_pass *pass = vtr_graph_pass(frame->graph, atlas->name);
    vtr_pass_depth(pass, atlas->image, atlas->is_new ? VTR_CLEAR : VTR_PRESERVE);
    if (!atlas->is_new)
        vtr_pass_fill_depth(pass, NULL, area);
    atlas->is_defined = true;
    return true;
}

void vtr_shadow_atlas_draw(vtr_frame *frame, const vtr_shadow_atlas *atlas, const vtr_view *view, VkOffset2D corner) {
    const vtr_mesh_style style = {
        .raster = {.depth_test = VTR_DEPTH_NEARER, .writes_depth = true, .depth_slope_bias = 1},
        .draws_both_faces = true, /* A one-sided roof still keeps the sun out. */
        .clip_from_world = glms_mat4_mul(vtr_view_projection(view, glms_vec2_zero()), view->view_from_world),
        .viewport = {corner, {view->width, view->height}}};
    vtr_draw_list *casters = &frame->shadows.casters;
    *casters = vtr_cull(frame, &(vtr_cull_request){.name = "cull shadows",
                                                   .tests = CULL_FRUSTUM,
                                                   .classes = CLASS_ANY,
                                                   .view = view,
                                                   .clip_from_world = style.clip_from_world,
                                                   .drawn = casters});
    vtr_pass *pass = vtr_graph_pass(frame->graph, atlas->name);
    vtr_pass_depth(pass, atlas->image, VTR_PRESERVE);
    vtr_pass_draw_meshes(pass, frame, &style, casters);
}
