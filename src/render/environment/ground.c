/* An unseen floor that catches the model's soft shadow. The shadow is made again only when the scene has changed. */
#include "render/environment/environment.h"
#include "render/geometry/geometry.h"
#include "render/visibility/visibility.h"

VTR_SHADER(ground_shade_frag);
VTR_SHADER(ground_smooth_frag);
VTR_SHADER(ground_frag);

enum { GROUND_AUTO, GROUND_OFF, GROUND_ON };
#define PADDING 0.01f /* Above and below the model, in widths of its maps. */

typedef struct {
    vec3s foot;              /* The middle of the model's underside. */
    float width_m, height_m; /* Of an upright cylinder round it. */
} stand;

typedef struct vtr_kept_ground {
    uint64_t version;
    float floor_m;
} floor_state;

/* The floor stays where the camera's framing has it while an animation plays. */
static float floor_height(const vtr_frame *frame) {
    const vitrine_scene *scene = frame->scene;
    if (scene->framing.structure_revision == scene->structure_revision && scene->framing.radius_m > 0)
        return scene->framing.center.y - scene->framing.half_height_m;
    floor_state *state = VTR_KEPT(frame, ground);
    if (state && (state->version == 0 || (frame->index == 0 && state->version != frame->content->version + 1)))
        *state = (floor_state){frame->content->version + 1, vtr_scene_tight_bounds(scene).min.y};
    return state ? state->floor_m : 0;
}

static stand stand_of(const vtr_frame *frame) {
    const vtr_box box = frame->scene->bounds;
    const vec3s middle = vtr_box_center(box), half = vtr_box_half_size(box);
    const float floor_m = floor_height(frame), height_m = fmaxf(box.max.y - floor_m, 0);
    return (stand){vtr_vec3(middle.x, floor_m, middle.z),
                   fmaxf(2.1f * hypotf(half.x, half.z), fmaxf(0.1f * height_m, 1e-12f)), height_m};
}

/* Across is +X and down is +Z in both maps. */
static vtr_image draw_map(const vtr_frame *frame, stand s, uint32_t size, bool from_above, const vtr_draw_list *list) {
    const float across = 2 / s.width_m, up = 1 / (s.height_m + 2 * PADDING * s.width_m);
    const float floor_depth = (PADDING * s.width_m - s.foot.y) * up;
    const vtr_mesh_style style = {.raster = {.depth_test = VTR_DEPTH_NEARER, .writes_depth = true},
                                  .draws_both_faces = true,
                                  .unused_features = MATERIAL_TRANSMISSION | MATERIAL_NO_SHADOW,
                                  .clip_from_world = {.m00 = across,
                                                      .m21 = across,
                                                      .m12 = from_above ? up : -up,
                                                      .m30 = -s.foot.x * across,
                                                      .m31 = -s.foot.z * across,
                                                      .m32 = from_above ? floor_depth : 1 - floor_depth,
                                                      .m33 = 1}};
    const vtr_image map = vtr_graph_image(frame->graph, "ground heights", VK_FORMAT_D32_SFLOAT, size, size);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_depth(pass, map, VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, list);
    return map;
}

static void make_shadow(const vtr_frame *frame, stand s, float ground_width_m, vtr_image shadow) {
    const uint32_t size = shadow.width;
    const vtr_view view = {.world_from_view = glms_mat4_identity(),
                           .focal_px = {{(float)size / s.width_m, (float)size / s.width_m}},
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
    } push = {(float)size, ground_width_m / s.width_m, s.height_m / s.width_m,
              PADDING,     frame->is_still ? 8 : 5,    frame->is_still ? 20 : 10};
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

static bool is_wanted(const vtr_frame *frame) {
    if (frame->settings->ground == GROUND_AUTO)
        return frame->environment.background == VTR_BACKGROUND_AUTO && frame->settings->preset != 0;
    return frame->settings->ground == GROUND_ON;
}

void vtr_ground_add(vtr_frame *frame) {
    if (!is_wanted(frame) || !frame->content->classes || vtr_box_is_empty(frame->scene->bounds))
        return;
    const stand s = stand_of(frame);
    const struct {
        vec3s middle;
        float width_m, strength;
    } push = {s.foot, 1.6f * s.width_m + 1.2f * fminf(s.height_m, 2 * s.width_m), frame->settings->ground_strength};
    const uint32_t size = frame->is_still ? 256 : 128;
    const vtr_image_desc desc = {
        .format = VK_FORMAT_R16_SFLOAT, .width = size, .height = size, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    bool is_made;
    const vtr_image shadow = vtr_graph_kept_image(frame->graph, "ground shadow", desc,
                                                  vtr_hash(frame->content->version, &s, sizeof s), &is_made);
    if (!is_made)
        make_shadow(frame, s, push.width_m, shadow);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_GROUND_SHADE, shadow, VTR_BILINEAR);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_frag, .blend = VTR_BLEND_OVER},
                        VTR_DEPTH_SAME);
}
