/* Cascaded shadow maps for suns. Sizes change in steps and maps move by whole texels, so edges hold still as the
 * camera moves; the atlas is drawn again only when something in it has changed. */
#include "render/shadows/cascades.h"
#include "render/geometry/geometry.h"

enum { MARGIN_TEXELS = 6 };       /* Room for the filter and the bias. */
#define WIDEST_DEPTH_RATIO 300.0f /* Nearer than the far end by more than this, the first cascade gains no detail. */

static float step_up(float value) {
    return exp2f(ceilf(4 * log2f(fmaxf(value, 1e-12f))) / 4);
}

static void split_depths(const vtr_frame *frame, float ends_m[CASCADE_COUNT + 1]) {
    float nearest_m, farthest_m;
    vtr_view_depth_range(&frame->view, frame->scene->bounds, &nearest_m, &farthest_m);
    const float far_m = step_up(fminf(farthest_m, frame->view.far_m));
    ends_m[0] = nearest_m > frame->view.near_m ? fminf(1 / step_up(1 / nearest_m), far_m) : frame->view.near_m;
    const float near_m = fmaxf(ends_m[0], far_m / WIDEST_DEPTH_RATIO);
    for (int i = 1; i <= CASCADE_COUNT; i++) {
        const float share = (float)i / CASCADE_COUNT;
        ends_m[i] = frame->view.is_parallel ? glm_lerp(near_m, far_m, share) : near_m * powf(far_m / near_m, share);
    }
}

/* A sphere round a slice of the view; unlike a box, its size does not depend on where the camera points. */
static vec4s slice_sphere(const vtr_view *view, float from_m, float to_m) {
    const float spread =
        hypotf((fmaxf(view->center_px.x, (float)view->width - view->center_px.x) + 1) / view->focal_px.x,
               (fmaxf(view->center_px.y, (float)view->height - view->center_px.y) + 1) / view->focal_px.y);
    const float depth_m =
        view->is_parallel ? (from_m + to_m) / 2 : fminf((from_m + to_m) / 2 * (1 + spread * spread), to_m);
    const float radius_m = hypotf(to_m - depth_m, view->is_parallel ? spread : spread * to_m);
    return glms_vec4(vtr_transform_point(&view->world_from_view, vtr_vec3(0, 0, -depth_m)), radius_m);
}

/* A parallel view from the sun over as much of the sphere as the scene fills. */
static vtr_view fit_cascade(const vtr_frame *frame, vec3s to_sun, vec4s sphere, uint32_t size) {
    vtr_view view = {.world_from_view =
                         vtr_matrix_facing(vtr_vec3(0, 0, 0), glms_vec3_negate(to_sun), vtr_vec3(0, 1, 0)),
                     .width = size,
                     .height = size,
                     .is_parallel = true};
    view.view_from_world = glms_mat4_transpose(view.world_from_view);
    const vtr_box scene = vtr_box_transform(frame->scene->bounds, &view.view_from_world);
    const vec3s reach = vtr_box_half_size(scene), middle = vtr_box_center(scene);
    const float half_side_m = step_up(fminf(sphere.w, fmaxf(reach.x, reach.y)));
    const float texels_per_m = ((float)size / 2 - MARGIN_TEXELS) / half_side_m;
    vec3s center = vtr_transform_point(&view.view_from_world, glms_vec3(sphere));
    for (int axis = 0; axis < 2; axis++) {
        const float slack_m = fmaxf(reach.raw[axis] - half_side_m, 0);
        center.raw[axis] =
            roundf(glm_clamp(center.raw[axis], middle.raw[axis] - slack_m, middle.raw[axis] + slack_m) * texels_per_m);
    }
    view.focal_px = (vec2s){{texels_per_m, texels_per_m}};
    view.center_px = (vec2s){{(float)size / 2 - center.x, (float)size / 2 + center.y}};
    const float padding_m = 0.05f * glms_vec3_norm(reach) + 1e-12f;
    view.near_m = -scene.max.z - padding_m;
    view.far_m = -scene.min.z + padding_m;
    return view;
}

static void describe_cascade(const vtr_view *view, uint32_t sun, uint32_t cascade, struct gpu_sun_shadow *out) {
    const mat4s clip_from_world = glms_mat4_mul(vtr_view_projection(view, glms_vec2_zero()), view->view_from_world);
    out->light_from_world[0] = vtr_matrix_row(&view->view_from_world, 0);
    out->light_from_world[1] = glms_vec4_negate(vtr_matrix_row(&view->view_from_world, 1));
    out->light_from_world[2] = vtr_matrix_row(&clip_from_world, 2);
    out->cascades[cascade] =
        vtr_vec4(view->center_px.x + (float)(cascade * view->width), view->center_px.y + (float)(sun * view->width),
                 view->focal_px.x, 1 / view->focal_px.x);
}

static void draw_cascade(const vtr_frame *frame, const vtr_view *view, uint32_t sun, uint32_t cascade,
                         vtr_draw_list *list) {
    const vtr_mesh_style style = {
        .raster = {.depth_test = VTR_DEPTH_NEARER, .writes_depth = true, .depth_slope_bias = 1},
        .draws_both_faces = true, /* A one-sided roof still keeps the sun out. */
        .clip_from_world = glms_mat4_mul(vtr_view_projection(view, glms_vec2_zero()), view->view_from_world),
        .viewport = {{(int32_t)(cascade * view->width), (int32_t)(sun * view->width)}, {view->width, view->width}}};
    *list = vtr_cull(frame, &(vtr_cull_request){.name = "cull shadows",
                                                .tests = CULL_FRUSTUM,
                                                .classes = CLASS_ANY,
                                                .view = view,
                                                .clip_from_world = style.clip_from_world,
                                                .drawn = list});
    vtr_pass *pass = vtr_graph_pass(frame->graph, "sun shadows");
    vtr_pass_depth(pass, frame->shadows.sun_atlas, sun + cascade == 0 ? VTR_CLEAR : VTR_PRESERVE);
    vtr_pass_draw_meshes(pass, frame, &style, list);
}

void vtr_shadows_add(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    const uint32_t sun_count = frame->lights.sun_count;
    if (!settings->shadows || sun_count == 0 || vtr_box_is_empty(frame->scene->bounds))
        return;
    const uint32_t size =
        VTR_MIN(settings->shadow_size, vtr_gpu_can(frame->gpu)->limits.maxImageDimension2D / MAX_SUNS);
    const vtr_image_desc desc = {.format = VK_FORMAT_D32_SFLOAT,
                                 .width = CASCADE_COUNT * size,
                                 .height = sun_count * size,
                                 .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT};
    float ends_m[CASCADE_COUNT + 1];
    split_depths(frame, ends_m);
    struct gpu_cascades uniforms = {.split_m = {{ends_m[1], ends_m[2]}},
                                    .uv_per_texel = {{1 / (float)desc.width, 1 / (float)desc.height}}};
    vtr_view views[MAX_SUNS * CASCADE_COUNT];
    for (uint32_t i = 0; i < sun_count * CASCADE_COUNT; i++) {
        const uint32_t sun = i / CASCADE_COUNT, cascade = i % CASCADE_COUNT;
        views[i] = fit_cascade(frame, glms_vec3(frame->lights.grid.to_sun_world[sun]),
                               slice_sphere(&frame->view, ends_m[cascade], ends_m[cascade + 1]), size);
        describe_cascade(&views[i], sun, cascade, &uniforms.suns[sun]);
    }
    frame->shadows.cascades = vtr_graph_data(frame->graph, &uniforms, sizeof uniforms);

    const float lod_error_px = settings->lod ? settings->lod_error_px : 0;
    const uint64_t version = vtr_hash(vtr_hash(frame->content->version, uniforms.suns, sizeof uniforms.suns),
                                      &lod_error_px, sizeof lod_error_px);
    bool is_drawn;
    frame->shadows.sun_atlas = vtr_graph_kept_image(frame->graph, "sun shadows", desc, version, &is_drawn);
    vtr_draw_list list = {0};
    for (uint32_t i = 0; !is_drawn && i < sun_count * CASCADE_COUNT; i++)
        draw_cascade(frame, &views[i], i / CASCADE_COUNT, i % CASCADE_COUNT, &list);
}

void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_read(pass, BINDING_CASCADES, frame->shadows.cascades);
    vtr_pass_sample(pass, BINDING_SUN_SHADOWS, frame->shadows.sun_atlas, VTR_SHADOW_COMPARE);
    program->constants[CONSTANT_SUN_SHADOWS] = frame->shadows.sun_atlas.id != 0;
}
