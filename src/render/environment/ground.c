/* An unseen floor that catches the model's soft shadow. The shadow is made again only when the scene has changed. */
#include "scene/ground.h"
#include "render/environment/environment.h"
#include "render/geometry/geometry.h"
#include "render/visibility/visibility.h"
#include "scene/formulas/ground.h"

VTR_SHADER(ground_shade_frag);
VTR_SHADER(ground_smooth_frag);
VTR_SHADER(ground_contact_frag);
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

/* Across is +X and down is +Z in every map. */
static mat4s projection(vtr_ground s, float width_m, bool from_above) {
    const float across = 2 / width_m, up = 1 / (s.model_height_m + 2 * PADDING * s.model_width_m);
    const float floor_depth = (PADDING * s.model_width_m - s.middle.y) * up;
    return (mat4s){.m00 = across,
                   .m21 = across,
                   .m12 = from_above ? up : -up,
                   .m30 = -s.middle.x * across,
                   .m31 = -s.middle.z * across,
                   .m32 = from_above ? floor_depth : 1 - floor_depth,
                   .m33 = 1};
}

/* Sheared so that each point lands where its shadow does. */
static mat4s projection_along(vtr_ground s, vec3s to_sun) {
    mat4s shear = glms_mat4_identity();
    shear.m10 = -to_sun.x / to_sun.y;
    shear.m12 = -to_sun.z / to_sun.y;
    shear.m30 = -shear.m10 * s.middle.y;
    shear.m32 = -shear.m12 * s.middle.y;
    return glms_mat4_mul(projection(s, s.width_m, false), shear);
}

static vtr_image draw_map(const vtr_frame *frame, mat4s clip_from_world, uint32_t size, bool with_glass,
                          const vtr_draw_list *list) {
    const vtr_mesh_style style = {.raster = {.depth_test = VTR_DEPTH_NEARER, .writes_depth = true},
                                  .draws_both_faces = true,
                                  .unused_features = with_glass ? MATERIAL_TRANSMISSION | MATERIAL_NO_SHADOW : 0,
                                  .clip_from_world = clip_from_world};
    const vtr_image map = vtr_graph_image(frame->graph, "ground heights", VK_FORMAT_D32_SFLOAT, size, size);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_depth(pass, map, VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, list);
    return map;
}

static void make_soft_shadow(const vtr_frame *frame, vtr_ground s, vtr_image below, const vtr_draw_list *list,
                             vtr_image shadow) {
    const uint32_t size = shadow.width;
    const vtr_image above = draw_map(frame, projection(s, s.model_width_m, true), below.width, false, list);
    const vtr_image noisy = vtr_graph_image(frame->graph, "ground shade", VK_FORMAT_R16_SFLOAT, size, size);
    const vtr_environment_sun *sun = &frame->environment.sun;
    const bool has_sun = sun->level_share > 0;
    const vtr_image along_sun =
        has_sun ? draw_map(frame, projection_along(s, sun->direction), size, false, list) : (vtr_image){0};
    const struct {
        vec3s to_sun;
        float sun_spread, sun_share;
        float size_px, ground_width, height, padding, ray_scale;
        uint32_t azimuths, steps;
    } push = {.to_sun = has_sun ? sun->direction : vtr_vec3(0, 1, 0),
              .sun_spread = tanf(sun->radius_rad),
              .sun_share = sun->level_share,
              .size_px = (float)size,
              .ground_width = s.width_m / s.model_width_m,
              .height = s.model_height_m / s.model_width_m,
              .padding = PADDING,
              .ray_scale = s.is_on_page ? s.size_m / s.model_width_m : 1e6f,
              .azimuths = s.is_on_page && frame->is_still ? 8 : 3,
              .steps = frame->is_still ? 14 : 10};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_color(pass, noisy, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_GROUND_BELOW, below, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_GROUND_ABOVE, above, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_GROUND_ALONG_SUN, along_sun, VTR_NEAREST);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_shade_frag}, VTR_DEPTH_ANY);
    pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_color(pass, shadow, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_GROUND_SHADE, noisy, VTR_BILINEAR);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_smooth_frag}, VTR_DEPTH_ANY);
}

static float contact_width_m(vtr_ground s) {
    return s.model_width_m + 2 * GROUND_CONTACT_REACH * s.size_m;
}

/* `with_glass` may be none. */
static void make_contact_shadow(const vtr_frame *frame, vtr_ground s, vtr_image below, vtr_image with_glass,
                                vtr_image contact) {
    const float padding_m = PADDING * s.model_width_m;
    const struct {
        float size_px, width, map_width, span, padding;
        uint32_t taps;
    } push = {.size_px = (float)contact.width,
              .width = contact_width_m(s) / s.size_m,
              .map_width = s.model_width_m / s.size_m,
              .span = (s.model_height_m + 2 * padding_m) / s.size_m,
              .padding = padding_m / s.size_m,
              .taps = frame->is_still ? 32 : 16};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground shadow");
    vtr_pass_color(pass, contact, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_GROUND_BELOW, below, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_GROUND_WITH_GLASS, with_glass, VTR_NEAREST);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass,
                        &(vtr_program){.fragment = &vtr_shader_ground_contact_frag,
                                       .constants[CONSTANT_GROUND_GLASS] = with_glass.id != 0},
                        VTR_DEPTH_ANY);
}

static void make_shadows(const vtr_frame *frame, vtr_ground s, vtr_image soft, vtr_image contact) {
    const uint32_t size = contact.width;
    const vtr_view view = {.world_from_view = glms_mat4_identity(),
                           .focal_px = {{(float)size / s.model_width_m, (float)size / s.model_width_m}},
                           .width = size,
                           .height = size,
                           .is_parallel = true};
    const vtr_draw_list list =
        vtr_cull(frame, &(vtr_cull_request){.name = "cull ground shadow", .classes = CLASS_ANY, .view = &view});
    const mat4s from_below = projection(s, s.model_width_m, false);
    const vtr_image below = draw_map(frame, from_below, size, false, &list);
    make_soft_shadow(frame, s, below, &list, soft);
    const bool has_glass = frame->content->classes & CLASS_GLASS;
    make_contact_shadow(frame, s, below, has_glass ? draw_map(frame, from_below, size, true, &list) : (vtr_image){0},
                        contact);
}

static vtr_image kept_shadow(const vtr_frame *frame, const char *name, uint32_t size, vtr_ground s, bool *is_made) {
    const vtr_image_desc desc = {
        .format = VK_FORMAT_R16_SFLOAT, .width = size, .height = size, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    const vtr_environment_sun *sun = &frame->environment.sun;
    const float light[] = {sun->direction.x, sun->direction.y, sun->direction.z, sun->radius_rad, sun->level_share};
    const uint64_t key = vtr_hash(vtr_hash(frame->content->version, &s, sizeof s), light, sizeof light);
    return vtr_graph_kept_image(frame->graph, name, desc, key, is_made);
}

void vtr_ground_add(vtr_frame *frame) {
    if (!vtr_ground_is_wanted(frame->scene) || !frame->content->classes)
        return;
    const vtr_ground s = vtr_ground_at(frame->scene, floor_height(frame));
    const struct {
        vec3s middle;
        float width_m, contact_width_m, strength;
        uint32_t is_on_page;
    } push = {s.middle, s.width_m, contact_width_m(s), s.strength, s.is_on_page};
    bool has_soft, has_contact;
    const vtr_image soft = kept_shadow(frame, "ground shadow", frame->is_still ? 192 : 128, s, &has_soft);
    /* White shows up a coarse contact shadow, which a backdrop hides. */
    const uint32_t still_size = s.is_on_page ? 512 : 256;
    const vtr_image contact = kept_shadow(frame, "contact shadow", frame->is_still ? still_size : 128, s, &has_contact);
    if (!has_soft || !has_contact)
        make_shadows(frame, s, soft, contact);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "ground");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_GROUND_SHADE, soft, VTR_BILINEAR);
    vtr_pass_sample(pass, BINDING_GROUND_CONTACT, contact, VTR_BILINEAR);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_ground_frag, .blend = VTR_BLEND_OVER},
                        VTR_DEPTH_SAME);
}
