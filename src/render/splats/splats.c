#include "render/splats/splats.h"
#include "render/forward/kbuffer.h"
#include "render/splats/sort.h"
#include "render/splats/sprite.h"

VTR_SHADER(splat_project_comp);
VTR_SHADER(fullscreen_vert);
VTR_SHADER(splat_vert);
VTR_SHADER(splat_frag);
VTR_SHADER(splat_limit_frag);
VTR_SHADER(splat_over_frag);
VTR_SHADER(splat_surface_frag);
VTR_SHADER(splat_surface_motion_frag);
VTR_SHADER(splat_data_frag);

enum { SPLATS_A_DISPATCH = 1 << 21 }; /* A dispatch may be limited to 65,535 groups. */

/* Both are multiplied by coverage, which is in the colour's alpha and in the depth's green. */
typedef struct {
    vtr_image color, depth;
} layer;

static bool blends_linear(const vtr_device_scene *content) {
    for (uint32_t i = 0; i < content->splat_fields.count; i++)
        if (!(content->splat_fields.items[i].flags & FIELD_LINEAR))
            return false;
    return true;
}

static vtr_buffer fields_of(const vtr_frame *frame) {
    return vtr_graph_data(frame->graph, frame->content->splat_fields.items,
                          frame->content->splat_fields.count * sizeof(struct gpu_splat_field));
}

/* Changes with whatever the sprites depend on. */
static uint64_t sprite_version(const vtr_frame *frame) {
    const vtr_view *view = &frame->view;
    const mat4s matrices[] = {view->view_from_world, vtr_view_projection(view, glms_vec2_zero())};
    const uint64_t numbers[] = {frame->content->version, frame->width, frame->height};
    return vtr_hash(vtr_hash(VTR_HASH_START, matrices, sizeof matrices), numbers, sizeof numbers);
}

typedef struct {
    const vtr_frame *frame;
    vtr_buffer keys;
} projection;

/* Fields are sorted together, so they go by distance only if all ask for it. */
static uint32_t flags_not_shared(const vtr_device_scene *content) {
    for (uint32_t i = 0; i < content->splat_fields.count; i++)
        if (!(content->splat_fields.items[i].flags & FIELD_SORTS_BY_DISTANCE))
            return FIELD_SORTS_BY_DISTANCE;
    return 0;
}

static void record_projection(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const projection *p = data;
    const vtr_device_scene *content = p->frame->content;
    const uint32_t unused_flags = flags_not_shared(content);
    vtr_program program = {&vtr_shader_splat_project_comp,
                           .constants[CONSTANT_SPLATS_BLEND_LINEAR] = blends_linear(content)};
    struct gpu_splat_projection job = {.sprites = vtr_span_address(vtr_pass_span(pass, p->frame->splats.sprites)),
                                       .keys = vtr_span_address(vtr_pass_span(pass, p->keys)),
                                       .near_m = p->frame->view.near_m,
                                       .far_m = fminf(p->frame->view.far_m, FLT_MAX)};
    for (job.field = 0; job.field < content->splat_fields.count; job.field++) {
        const struct gpu_splat_field *field = &content->splat_fields.items[job.field];
        program.constants[CONSTANT_SPLATS_DEGREE] = field->degree;
        program.constants[CONSTANT_SPLATS_FLAGS] = field->flags & ~unused_flags;
        vtr_cmd_use(cmd, &program);
        for (job.first = 0; job.first < field->count; job.first += SPLATS_A_DISPATCH) {
            const uint32_t count = VTR_MIN(field->count - job.first, (uint32_t)SPLATS_A_DISPATCH);
            vtr_cmd_push(cmd, &job, sizeof job);
            vtr_cmd_dispatch(cmd, vtr_divide_up(count, PROJECT_GROUP_SIZE), 1, 1);
        }
    }
}

/* The sprites are kept, so a still's samples and a viewer at rest sort once. */
static void project_and_sort(vtr_frame *frame) {
    const uint32_t count = frame->content->splat_count;
    const uint64_t version = sprite_version(frame);
    vtr_frame_splats *splats = &frame->splats;
    bool is_valid[3];
    splats->sprites = vtr_graph_kept_buffer(frame->graph, "splat sprites", count * sizeof(struct gpu_splat_sprite),
                                            version, &is_valid[0]);
    splats->order = vtr_graph_kept_buffer(frame->graph, "splat order", count * sizeof(uint32_t), version, &is_valid[1]);
    splats->draw =
        vtr_graph_kept_buffer(frame->graph, "splat draw", sizeof(VkDrawIndirectCommand), version, &is_valid[2]);
    if (is_valid[0] && is_valid[1] && is_valid[2])
        return;
    const projection p = {frame, vtr_graph_buffer(frame->graph, "splat keys", count * sizeof(uint32_t))};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "splat projection");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_SPLAT_FIELDS, fields_of(frame));
    vtr_pass_write(pass, VTR_UNBOUND, splats->sprites);
    vtr_pass_write(pass, VTR_UNBOUND, p.keys);
    vtr_pass_on_record(pass, record_projection, &p, sizeof p);
    vtr_sort_add(frame->graph, p.keys, count, splats->order, splats->draw);
}

typedef struct {
    vtr_program program;
    vtr_frame_splats splats;
    vec2s jitter_px;
} drawing;

static void record_sprites(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const drawing *d = data;
    const struct gpu_splat_drawing job = {.sprites = vtr_span_address(vtr_pass_span(pass, d->splats.sprites)),
                                          .order = vtr_span_address(vtr_pass_span(pass, d->splats.order)),
                                          .jitter_px = d->jitter_px};
    vtr_cmd_use(cmd, &d->program);
    vtr_cmd_raster(cmd, (vtr_raster){.depth_test = VTR_DEPTH_NEARER_OR_SAME});
    vtr_cmd_push(cmd, &job, sizeof job);
    vtr_cmd_draw_indirect(cmd, vtr_pass_span(pass, d->splats.draw));
}

static void draw_sprites(vtr_pass *pass, const vtr_frame *frame, vtr_program program, vtr_image depth,
                         vec2s jitter_px) {
    program.vertex = &vtr_shader_splat_vert;
    vtr_pass_depth(pass, depth, VTR_READ_ONLY);
    vtr_pass_read(pass, VTR_UNBOUND, frame->splats.sprites);
    vtr_pass_read(pass, VTR_UNBOUND, frame->splats.order);
    vtr_pass_indirect(pass, frame->splats.draw);
    vtr_pass_on_record(pass, record_sprites, &(drawing){program, frame->splats, jitter_px}, sizeof(drawing));
}

static VkFormat depth_format(const vtr_frame *frame) {
    return vtr_gpu_can(frame->gpu)->float32_blending ? VK_FORMAT_R32G32_SFLOAT : VK_FORMAT_R16G16_SFLOAT;
}

static void blend_into(const vtr_frame *frame, layer l, vtr_image depth, vec2s jitter_px) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, "splats");
    vtr_pass_color(pass, l.color, VTR_CLEAR);
    vtr_pass_color(pass, l.depth, VTR_CLEAR);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    draw_sprites(pass, frame, (vtr_program){.fragment = &vtr_shader_splat_frag, .blend = VTR_BLEND_OVER}, depth,
                 jitter_px);
}

static layer new_layer(const vtr_frame *frame, vtr_image depth, vec2s jitter_px) {
    const layer l = {vtr_graph_image(frame->graph, "splat colour", VTR_RADIANCE_FORMAT, depth.width, depth.height),
                     vtr_graph_image(frame->graph, "splat depth", depth_format(frame), depth.width, depth.height)};
    blend_into(frame, l, depth, jitter_px);
    return l;
}

/* Splats are smooth already, so a still's samples do not jitter them; and if nothing can hide them, all share a layer.
 */
static layer layer_of_frame(const vtr_frame *frame) {
    const bool is_alone = frame->content->instances.count == 0 && frame->scene->nature.waters.count == 0;
    if (!is_alone || frame->sample_count == 1)
        return new_layer(frame, frame->depth, frame->camera.has_taa ? frame->camera.jitter_px : glms_vec2_zero());
    vtr_image_desc desc = {VTR_RADIANCE_FORMAT, frame->width, frame->height,
                           .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    bool has_color, has_depth;
    layer l = {.color =
                   vtr_graph_kept_image(frame->graph, "kept splat colour", desc, sprite_version(frame), &has_color)};
    desc.format = depth_format(frame);
    l.depth = vtr_graph_kept_image(frame->graph, "kept splat depth", desc, sprite_version(frame), &has_depth);
    if (!has_color || !has_depth)
        blend_into(frame, l, frame->depth, glms_vec2_zero());
    return l;
}

static vtr_pass *add_reader(const vtr_frame *frame, layer l, vtr_program *program) {
    program->constants[CONSTANT_SPLATS_BLEND_LINEAR] = blends_linear(frame->content);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "splat layer");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_SPLAT_COLOR, l.color, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_SPLAT_DEPTH, l.depth, VTR_NEAREST);
    return pass;
}

static void record_surface(vtr_cmd *cmd, const vtr_pass *pass, const void *program) {
    (void)pass;
    vtr_cmd_use(cmd, program);
    vtr_cmd_raster(cmd, (vtr_raster){.depth_test = VTR_DEPTH_NEARER_OR_SAME, .writes_depth = true});
    vtr_cmd_draw(cmd, 3, 1);
}

static void add_surface(const vtr_frame *frame, layer l) {
    vtr_program program = {.vertex = &vtr_shader_fullscreen_vert,
                           .fragment = frame->motion.id ? &vtr_shader_splat_surface_motion_frag
                                                        : &vtr_shader_splat_surface_frag};
    vtr_pass *pass = add_reader(frame, l, &program);
    vtr_pass_depth(pass, frame->depth, VTR_PRESERVE);
    vtr_pass_color(pass, frame->gbuffer, VTR_PRESERVE);
    if (frame->motion.id)
        vtr_pass_color(pass, frame->motion, VTR_PRESERVE);
    vtr_pass_on_record(pass, record_surface, &program, sizeof program);
}

static void composite_blended_behind(const vtr_frame *frame, layer l) {
    const vtr_image limit = vtr_frame_image(frame, "splat limit", VK_FORMAT_R32_SFLOAT);
    vtr_program program = {.fragment = &vtr_shader_splat_limit_frag};
    vtr_pass *pass = add_reader(frame, l, &program);
    vtr_pass_color(pass, limit, VTR_CLEAR);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_ANY);
    vtr_kbuffer_composite_behind(frame, limit);
}

void vtr_splats_add(vtr_frame *frame) {
    if (frame->content->splat_count == 0)
        return;
    project_and_sort(frame);
    const layer l = layer_of_frame(frame);
    if (vtr_kbuffer_is_used(frame))
        composite_blended_behind(frame, l);
    vtr_program program = {.fragment = &vtr_shader_splat_over_frag, .blend = VTR_BLEND_OVER};
    vtr_pass *pass = add_reader(frame, l, &program);
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_ANY);
    add_surface(frame, l);
}

void vtr_splats_add_data(const vtr_frame *frame, const vtr_image targets[VTR_AOV_TARGET_COUNT], vtr_image depth) {
    if (!frame->splats.sprites.id)
        return;
    vtr_program program = {.fragment = &vtr_shader_splat_data_frag};
    vtr_pass *pass = add_reader(frame, new_layer(frame, depth, glms_vec2_zero()), &program);
    vtr_pass_read(pass, BINDING_SPLAT_FIELDS, fields_of(frame));
    for (uint32_t i = 0; i < VTR_AOV_TARGET_COUNT; i++)
        vtr_pass_color(pass, targets[i], VTR_PRESERVE);
    draw_sprites(pass, frame, program, depth, glms_vec2_zero());
}
