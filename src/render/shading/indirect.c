/* The first sample of a still traces the light for its pixels through bundles of parallel rays; the others reuse it. */
#include "render/shading/indirect.h"
#include "render/classic/classic.h"
#include "render/environment/ambient.h"
#include "render/environment/environment.h"
#include "render/geometry/geometry.h"
#include "render/shading/bundle_directions.h"
#include "render/shading/shading.h"
#include "render/visibility/visibility.h"

VTR_SHADER(bundle_hits_frag);
VTR_SHADER(bundle_light_frag);
VTR_SHADER(bundle_gather_frag);
VTR_SHADER(traced_points_frag);
VTR_SHADER(traced_resolve_frag);
VTR_SHADER(traced_fit_frag);

enum {
    ROW_BYTES = 16,
    MEAN_HITS_PER_RAY = 12, /* Room for more than this is not made. */
    WARM_UP_GROUPS = 2,     /* They only light the next. */
    MOST_BOUNCING_LIGHTS = 256
};
#define MESH_ERROR 0.25f /* In the spacing of rays; bundle.glsl lifts points by more. */

typedef struct {
    const vtr_frame *frame;
    vtr_draw_list list;
    vtr_mesh_style style;
    vtr_buffer hits;
    uint32_t size;
    mat4s clip_from_world[GROUP_BUNDLES];
} drawing;

typedef struct {
    vtr_buffer uniforms, hits;
} group;

/* Fits a bundle to the scene, and returns its projection. */
static mat4s place_bundle(const vtr_frame *frame, struct gpu_bundle *bundle, uint32_t size) {
    vtr_view view = {.width = size, .height = size, .is_parallel = true};
    view.world_from_view = vtr_matrix_facing(glms_vec3_zero(), glms_vec3_negate(bundle->direction), vtr_vec3(0, 1, 0));
    view.view_from_world = glms_mat4_transpose(view.world_from_view);
    const vtr_box box = vtr_box_transform(frame->scene->bounds, &view.view_from_world);
    const vec3s reach = vtr_box_half_size(box), middle = vtr_box_center(box);
    const float rays_per_m = ((float)size / 2 - 2) / fmaxf(fmaxf(reach.x, reach.y), 1e-12f);
    const float padding_m = 0.05f * glms_vec3_norm(reach) + 1e-12f;
    view.focal_px = (vec2s){{rays_per_m, rays_per_m}};
    view.center_px = (vec2s){{(float)size / 2 - middle.x * rays_per_m, (float)size / 2 + middle.y * rays_per_m}};
    view.near_m = -box.max.z - padding_m;
    view.far_m = -box.min.z + padding_m;
    for (int axis = 0; axis < 2; axis++)
        bundle->ray_from_world[axis] =
            glms_vec4(glms_vec3_scale(glms_vec3(view.world_from_view.col[axis]), axis ? -rays_per_m : rays_per_m),
                      view.center_px.raw[axis]);
    bundle->spacing_m = 1 / rays_per_m;
    return glms_mat4_mul(vtr_view_projection(&view, glms_vec2_zero()), view.view_from_world);
}

/* One list serves every direction: nothing is culled, and levels of detail are chosen by the rays' spacing. */
static vtr_draw_list list_everything(const vtr_frame *frame, uint32_t size) {
    const float rays_per_m = frame->settings->lod_error_px * VTR_FINE_ERROR_SHARE / MESH_ERROR * (float)size /
                             fmaxf(2 * glms_vec3_norm(vtr_box_half_size(frame->scene->bounds)), 1e-12f);
    const vtr_view view = {.world_from_view = glms_mat4_identity(),
                           .view_from_world = glms_mat4_identity(),
                           .focal_px = {{rays_per_m, rays_per_m}},
                           .width = size,
                           .height = size,
                           .is_parallel = true};
    return vtr_cull(
        frame, &(vtr_cull_request){
                   .name = "cull rays", .classes = CLASS_ANY, .view = &view, .clip_from_world = glms_mat4_identity()});
}

static void record_group(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const drawing *d = data;
    const vtr_gpu_span hits = vtr_pass_span(pass, d->hits);
    vtr_mesh_style style = d->style;
    for (uint32_t i = 0; i < GROUP_BUNDLES; i++) {
        style.viewport = (VkRect2D){{(int32_t)(i * d->size), 0}, {d->size, d->size}};
        const struct {
            mat4s clip_from_world;
            uint64_t hits;
        } push = {d->clip_from_world[i], hits.buffer->address + hits.offset};
        vtr_cmd_push(cmd, &push, sizeof push);
        vtr_cmd_draw_meshes(cmd, pass, d->frame, &style, &d->list);
    }
}

static void read_group(vtr_pass *pass, const vtr_frame *frame, group g, vtr_program *program) {
    vtr_pass_read(pass, BINDING_BUNDLES, g.uniforms);
    vtr_pass_read(pass, BINDING_HITS, g.hits);
    vtr_pass_read(pass, BINDING_HIT_WORDS, g.hits);
    program->constants[CONSTANT_DEVICE_SKY] = frame->environment.panorama.id && !frame->environment.summary;
}

static void forget_hits(const vtr_frame *frame, vtr_buffer hits, uint32_t size) {
    vtr_graph_fill(frame->graph, "trace rays",
                   vtr_buffer_part(hits, 0, ROW_BYTES + (uint64_t)GROUP_BUNDLES * size * size * sizeof(uint32_t)), 0);
}

static void draw_group(drawing *d, vtr_image canvas, group now) {
    const vtr_frame *frame = d->frame;
    forget_hits(frame, now.hits, d->size);
    d->hits = now.hits;
    d->style = (vtr_mesh_style){
        .program.fragment = &vtr_shader_bundle_hits_frag,
        .raster.writes_depth = true,
        .draws_both_faces = true,
        .unused_streams = STREAM_TANGENTS,
        .unused_textures = ~(1u << SLOT_BASE_COLOR | 1u << SLOT_EMISSIVE | 1u << SLOT_TRANSMISSION |
                             1u << SLOT_METALLIC_ROUGHNESS | 1u << SLOT_HEIGHT),
        .unused_features = ~(MATERIAL_MASKED | MATERIAL_BLENDED | MATERIAL_TRANSMISSION | MATERIAL_VOLUME)};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "trace rays");
    vtr_pass_depth(pass, canvas, VTR_CLEAR);
    vtr_pass_read_meshes(pass, frame, &d->style);
    vtr_pass_read(pass, BINDING_NEW_BUNDLES, now.uniforms);
    vtr_pass_write(pass, VTR_UNBOUND, now.hits);
    vtr_pass_indirect(pass, d->list.commands);
    vtr_pass_indirect(pass, d->list.counts);
    vtr_pass_on_record(pass, record_group, d, sizeof *d);
}

/* The canvas has depth wherever a ray has hits, which keeps the others out of the shader. */
static void light_group(const vtr_frame *frame, vtr_image canvas, group before, group now) {
    vtr_program program = {.fragment = &vtr_shader_bundle_light_frag};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "light rays");
    vtr_pass_read_lighting(pass, frame, &program);
    if (frame->lights.grid.light_count > MOST_BOUNCING_LIGHTS)
        program.constants[CONSTANT_LOCAL_LIGHTS] = 0;
    program.constants[CONSTANT_SHADOWS] &= ~SHADOWS_SOFT;
    read_group(pass, frame, before, &program);
    vtr_pass_read(pass, BINDING_NEW_BUNDLES, now.uniforms);
    vtr_pass_write(pass, BINDING_NEW_HITS, now.hits);
    vtr_pass_depth(pass, canvas, VTR_READ_ONLY);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_FARTHER);
}

/* A pass over the pixels that have a surface. */
static vtr_pass *surface_pass(const vtr_frame *frame, const char *name) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, name);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_DEPTH, frame->depth, VTR_NEAREST);
    return pass;
}

static void gather_group(const vtr_frame *frame, group g, const vtr_image sums[3], bool is_first) {
    vtr_program program = {.fragment = &vtr_shader_bundle_gather_frag, .blend = VTR_BLEND_ADD};
    vtr_pass *pass = surface_pass(frame, "gather rays");
    for (int i = 0; i < 3; i++)
        vtr_pass_color(pass, sums[i], is_first ? VTR_CLEAR : VTR_PRESERVE);
    vtr_pass_read_environment(pass, frame, &program);
    read_group(pass, frame, g, &program);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_FARTHER);
}

/* Steps by about the golden share of the count, so that one group's directions are far from the last one's. */
static uint32_t stride_through(uint32_t count) {
    for (uint32_t stride = (uint32_t)(0.618f * (float)count) + 1;; stride++) {
        uint32_t divisor = 2;
        while (divisor <= count && (count % divisor || stride % divisor))
            divisor++;
        if (divisor > count)
            return stride;
    }
}

static bool trace(const vtr_frame *frame, const vtr_image sums[3]) {
    const uint32_t groups = vtr_divide_up(frame->settings->indirect_directions, GROUP_BUNDLES);
    const VkPhysicalDeviceLimits *limits = &vtr_gpu_can(frame->gpu)->limits;
    const uint32_t size = VTR_MIN(frame->settings->indirect_size, limits->maxFramebufferWidth / GROUP_BUNDLES);
    struct gpu_bundle *bundles = VTR_NEW(struct gpu_bundle, (size_t)groups * GROUP_BUNDLES);
    if (!bundles)
        return vtr_frame_fail_memory(frame);
    vtr_bundle_directions(frame, bundles, groups * GROUP_BUNDLES);
    const uint64_t bytes = VTR_MIN((uint64_t)GROUP_BUNDLES * size * size * MEAN_HITS_PER_RAY * ROW_BYTES,
                                   (uint64_t)VTR_MIN(limits->maxStorageBufferRange, 1u << 29));
    drawing d = {.frame = frame, .list = list_everything(frame, size), .size = size};
    const vtr_image canvas = vtr_graph_image(frame->graph, "rays", VK_FORMAT_D32_SFLOAT, GROUP_BUNDLES * size, size);
    struct gpu_bundle_group uniforms = {.size = size,
                                        .capacity = (uint32_t)(bytes / ROW_BYTES),
                                        .least_patch_nits =
                                            frame->lights.patch_count ? frame->lights.least_patch_nits : FLT_MAX};
    /* The first group is lit by one that weighs nothing. */
    group before = {vtr_graph_data(frame->graph, &uniforms, sizeof uniforms),
                    vtr_graph_buffer(frame->graph, "hits", bytes)};
    vtr_buffer spare = vtr_graph_buffer(frame->graph, "hits", bytes);
    forget_hits(frame, before.hits, size);
    uniforms.total = (float)(groups * GROUP_BUNDLES);
    for (uint32_t step = 0, stride = stride_through(groups); step < WARM_UP_GROUPS + groups; step++) {
        for (uint32_t i = 0; i < GROUP_BUNDLES; i++) {
            uniforms.bundles[i] = bundles[i * groups + (step + i * i) * stride % groups];
            d.clip_from_world[i] = place_bundle(frame, &uniforms.bundles[i], size);
        }
        uniforms.shift = 5.588238f * (float)(step % 64);
        const group now = {vtr_graph_data(frame->graph, &uniforms, sizeof uniforms), spare};
        draw_group(&d, canvas, now);
        light_group(frame, canvas, before, now);
        if (step >= WARM_UP_GROUPS)
            gather_group(frame, now, sums, step == WARM_UP_GROUPS);
        vtr_graph_end_submission(frame->graph);
        spare = before.hits;
        before = now;
    }
    free(bundles);
    return true;
}

static void trace_and_resolve(const vtr_frame *frame, vtr_image points, vtr_image light) {
    vtr_image sums[3];
    for (int i = 0; i < 3; i++)
        sums[i] = vtr_frame_image(frame, "traced sums", VK_FORMAT_R32G32B32A32_SFLOAT);
    if (!trace(frame, sums))
        return;
    vtr_pass *pass = surface_pass(frame, "resolve rays");
    vtr_pass_color(pass, points, VTR_CLEAR);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_traced_points_frag}, VTR_DEPTH_FARTHER);
    pass = surface_pass(frame, "resolve rays");
    vtr_pass_color(pass, light, VTR_OVERWRITE);
    for (uint32_t i = 0; i < 3; i++)
        vtr_pass_sample(pass, BINDING_TRACED_DIFFUSE + i, sums[i], VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TRACED_POINTS, points, VTR_NEAREST);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_traced_resolve_frag}, VTR_DEPTH_FARTHER);
}

bool vtr_indirect_is_wanted(const vtr_frame *frame) {
    return frame->settings->indirect && frame->settings->shading == VTR_SHADING_PBR && frame->is_still &&
           frame->content->classes & CLASS_DEFERRED && !vtr_box_is_empty(frame->scene->bounds);
}

struct vtr_kept_traced_view {
    mat4s clip_from_world;
};

void vtr_indirect_add(vtr_frame *frame) {
    if (!vtr_indirect_is_wanted(frame))
        return;
    struct vtr_kept_traced_view *traced = VTR_KEPT(frame, traced_view);
    if (!traced)
        return;
    const vtr_image_desc desc = {.format = VK_FORMAT_R32G32B32A32_UINT,
                                 .width = frame->width,
                                 .height = frame->height,
                                 .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    const vtr_image points = vtr_graph_kept_image(frame->graph, "traced points", desc, 0, &(bool){0});
    const vtr_image light = vtr_graph_kept_image(frame->graph, "traced light", desc, 0, &(bool){0});
    if (frame->sample == 0) {
        traced->clip_from_world = frame->camera.clip_from_world;
        trace_and_resolve(frame, points, light);
        frame->indirect.light = light;
        return;
    }
    frame->indirect.light = vtr_frame_image(frame, "surroundings", desc.format);
    vtr_pass *pass = surface_pass(frame, "fit traced light");
    vtr_pass_color(pass, frame->indirect.light, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_TRACED_LIGHT, light, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TRACED_POINTS, points, VTR_NEAREST);
    vtr_pass_push(pass, &traced->clip_from_world, sizeof traced->clip_from_world);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_traced_fit_frag}, VTR_DEPTH_FARTHER);
}

void vtr_pass_read_indirect(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_sample(pass, BINDING_SURROUNDINGS, frame->indirect.light, VTR_NEAREST);
    program->constants[CONSTANT_INDIRECT] = frame->indirect.light.id != 0;
}
