/* An unseen floor that catches the model's soft shadow. The shadow is made again only when the scene has changed. */
#include "scene/ground.h"
#include "render/environment/environment.h"
#include "render/geometry/geometry.h"
#include "render/visibility/visibility.h"

VTR_SHADER(ground_shade_frag);
VTR_SHADER(ground_smooth_frag);
VTR_SHADER(ground_frag);

#define PADDING 0.01f /* Above and below the model, in widths of its maps. */

typedef struct vtr_kept_ground {
    uint64_t version;
    float floor_m;
} floor_state;

static float floor_height(const vtr_frame *frame) {
    const vitrine_scene *scene = frame->scene;
    if (!isnan(vtr_framed_floor_m(scene)))
        return vtr_framed_floor_m(scene);
    floor_state *state = VTR_KEPT(frame, ground);
    if (state && (state->version == 0 || (frame->index == 0 && state->version != frame->content->version + 1)))
        *state = (floor_state){frame->content->version + 1, vtr_scene_tight_bounds(scene).min.y};
    return state ? state->floor_m : 0;
}

/* Across is +X and down is +Z in both maps. */
static vtr_image draw_map(const vtr_frame *frame, vtr_ground s, uint32_t size, bool from_above,
                          const vtr_draw_list *list) {
    const float across = 2 / s.model_width_m, up = 1 / (s.model_height_m + 2 * PADDING * s.model_width_m);
    const float floor_depth = (PADDING * s.model_width_m - s.middle.y) * up;
    const vtr_mesh_style style = {.raster = {.depth_test = VTR_DEPTH_NEARER, .writes_depth = true},
                                  .draws_both_faces = true,
                                  .unused_features = MATERIAL_TRANSMISSION | MATERIAL_NO_SHADOW,
                                  .clip_from_world = {.m00 = across,
                                                      .m21 = across,
                                                      .m12 = from_above ? up : -up,
                                                      .m30 = -s.middle.x * across,
                                                      .m31 = -s.middle.z * across,
                                                      .m32 = from_above ? floor_depth : 1 - floor_depth,
                                                      .m33 = 1}};
    const vtr_image map = vtr_graph_image(frame->graph, "ground heights", VK_FORMAT_D32_SFLOAT, size, size);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_depth(pass, map, VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, list);
    return map;
}

static void make_shadow(const vtr_frame *frame, vtr_ground s, vtr_image shadow) {
    const uint32_t size = shadow.width;
    const vtr_view view = {.world_from_view = glms_mat4_identity(),
                           .focal_px = {{(float)size / s.model_width_m, (float)size / s.model_width_m}},
                           .width = size,
                           .height = size,
                           .is_parallel = true};
    const vtr_draw_list list =
        vtr_cull(frame, &(vtr_cull_request){.name = "cull ground shadow", .classes = CLASS_ANY, .view = &view});
    const vtr_image below = draw_map(frame, s, size, false, &list), above = draw_map(frame, s, size, true, &list);
    const vtr_image noisy = vtr_graph_image(frame->graph, "ground shade", VK_FORMAT_R16_SFLOAT, size, size);
    const struct {
        float size_px, ground_width, height, padding;
        uint32_t azimuths, steps;
    } push = {(float)size, s.width_m / s.model_width_m, s.model_height_m / s.model_width_m,
              PADDING,     frame->is_still ? 8 : 5,     frame->is_still ? 20 : 10};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_color(pass, noisy, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_GROUND_BELOW, below, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_GROUND_ABOVE, above, VTR_NEAREST);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_shade_frag}, VTR_DEPTH_ANY);
    pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_color(pass, shadow, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_GROUND_SHADE, noisy, VTR_BILINEAR);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_smooth_frag}, VTR_DEPTH_ANY);
}

void vtr_ground_add(vtr_frame *frame) {
    if (!vtr_ground_is_wanted(frame->scene) || !frame->content->classes)
        return;
    const vtr_ground s = vtr_ground_at(frame->scene, floor_height(frame));
    const struct {
        vec3s middle;
        float width_m, strength;
    } push = {s.middle, s.width_m, s.strength};
    const uint32_t size = frame->is_still ? 256 : 128;
    const vtr_image_desc desc = {
        .format = VK_FORMAT_R16_SFLOAT, .width = size, .height = size, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    bool is_made;
    const vtr_image shadow = vtr_graph_kept_image(frame->graph, "ground shadow", desc,
                                                  vtr_hash(frame->content->version, &s, sizeof s), &is_made);
    if (!is_made)
        make_shadow(frame, s, shadow);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_GROUND_SHADE, shadow, VTR_BILINEAR);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_frag, .blend = VTR_BLEND_OVER},
                        VTR_DEPTH_SAME);
}
