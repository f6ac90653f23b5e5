#include "render/forward/kbuffer.h"
#include "render/forward/forward.h"
#include "render/forward/sorted_draws.h"
#include "render/shading/shading.h"

VTR_SHADER(fullscreen_vert);
VTR_SHADER(kbuffer_insert_frag);
VTR_SHADER(kbuffer_shade_4_frag);
VTR_SHADER(kbuffer_shade_6_frag);
VTR_SHADER(kbuffer_composite_frag);

enum { FEWEST_SLOTS = 4 }; /* As many targets as every device has. */
enum { BLEND_LAYERS_4, BLEND_LAYERS_6 };

static uint32_t slot_count(const vtr_frame *frame) {
    const VkPhysicalDeviceLimits *limits = &vtr_gpu_can(frame->gpu)->limits;
    const uint32_t targets = VTR_MIN(limits->maxColorAttachments, limits->maxFragmentOutputAttachments);
    return frame->settings->blend_layers == BLEND_LAYERS_6 && targets >= KBUFFER_MOST_SLOTS ? KBUFFER_MOST_SLOTS
                                                                                            : FEWEST_SLOTS;
}

static vtr_sorted_draws draws_with(const vtr_frame *frame, const vtr_shader *fragment) {
    const vtr_frame_translucent *t = &frame->translucent;
    return (vtr_sorted_draws){
        .frame = frame,
        .items = t->items,
        .count = t->count,
        .steps = VTR_STEP_DIMMING,
        .keys = t->keys,
        .style.program = {.fragment = fragment, .constants[CONSTANT_KBUFFER_SLOTS] = t->slot_count}};
}

static void insert_depths(const vtr_frame *frame) {
    vtr_sorted_draws draws = draws_with(frame, &vtr_shader_kbuffer_insert_frag);
    draws.style.raster.writes_depth = true;
    draws.style.unused_textures = ~(1u << SLOT_BASE_COLOR | 1u << SLOT_HEIGHT);
    draws.style.unused_features = ~(MATERIAL_MASKED | MATERIAL_BLENDED | MATERIAL_TRANSMISSION);
    vtr_graph_fill(frame->graph, "sort blended", draws.keys, 0);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "sort blended");
    vtr_pass_depth(pass, frame->translucent.covered, VTR_CLEAR);
    vtr_pass_sample(pass, BINDING_OPAQUE_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_write(pass, VTR_UNBOUND, draws.keys);
    vtr_pass_draw_sorted(pass, &draws);
}

static void shade_slots(vtr_frame *frame) {
    vtr_frame_translucent *t = &frame->translucent;
    vtr_sorted_draws draws = draws_with(frame, t->slot_count == FEWEST_SLOTS ? &vtr_shader_kbuffer_shade_4_frag
                                                                             : &vtr_shader_kbuffer_shade_6_frag);
    draws.style.program.blend = VTR_BLEND_OVER;
    draws.style.raster.depth_test = VTR_DEPTH_FARTHER;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "blended");
    for (uint32_t slot = 0; slot < t->slot_count; slot++) {
        t->colors[slot] = vtr_frame_image(frame, "blended layer", VTR_RADIANCE_FORMAT);
        vtr_pass_color(pass, t->colors[slot], VTR_CLEAR);
    }
    vtr_pass_depth(pass, t->covered, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_OPAQUE_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_read(pass, VTR_UNBOUND, t->keys);
    vtr_pass_read_lighting(pass, frame, &draws.style.program);
    vtr_pass_draw_sorted(pass, &draws);
}

void vtr_kbuffer_fill(vtr_frame *frame) {
    if (!(frame->content->classes & CLASS_BLENDED))
        return;
    vtr_frame_translucent *t = &frame->translucent;
    t->slot_count = slot_count(frame);
    t->keys = vtr_graph_buffer(frame->graph, "blended depths",
                               (uint64_t)frame->width * frame->height * t->slot_count * sizeof(uint32_t));
    t->covered = vtr_frame_image(frame, "blended pixels", VK_FORMAT_D32_SFLOAT);
    insert_depths(frame);
    shade_slots(frame);
}

void vtr_pass_read_kbuffer(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    const vtr_frame_translucent *t = &frame->translucent;
    program->constants[CONSTANT_KBUFFER_SLOTS] = t->slot_count;
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, VTR_UNBOUND, t->keys);
    for (uint32_t slot = 0; slot < KBUFFER_MOST_SLOTS; slot++)
        vtr_pass_sample(pass, BINDING_KBUFFER_COLORS + slot, t->colors[slot], VTR_NEAREST);
}

void vtr_cmd_push_kbuffer(vtr_cmd *cmd, const vtr_pass *pass, const vtr_frame *frame) {
    const uint64_t address = vtr_span_address(vtr_pass_span(pass, frame->translucent.keys));
    vtr_cmd_push(cmd, &address, sizeof address);
}

typedef struct {
    const vtr_frame *frame;
    vtr_program program;
} compositing;

static void record_composite(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const compositing *c = data;
    vtr_cmd_use(cmd, &c->program);
    vtr_cmd_push_kbuffer(cmd, pass, c->frame);
    vtr_cmd_raster(cmd, (vtr_raster){.depth_test = VTR_DEPTH_FARTHER});
    vtr_cmd_draw(cmd, 3, 1);
}

static void composite(const vtr_frame *frame, vtr_image limit, bool all_elsewhere) {
    compositing c = {
        frame,
        {.vertex = &vtr_shader_fullscreen_vert,
         .fragment = &vtr_shader_kbuffer_composite_frag,
         .constants = {[CONSTANT_KBUFFER_ALL_ELSEWHERE] = all_elsewhere, [CONSTANT_KBUFFER_LIMITED] = limit.id != 0},
         .blend = VTR_BLEND_OVER}};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "composite blended");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->translucent.covered, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_KBUFFER_LIMIT, limit, VTR_NEAREST);
    vtr_pass_read_kbuffer(pass, frame, &c.program);
    vtr_pass_write(pass, VTR_UNBOUND, frame->translucent.keys);
    vtr_pass_on_record(pass, record_composite, &c, sizeof c);
}

void vtr_kbuffer_composite_behind(const vtr_frame *frame, vtr_image depth) {
    composite(frame, depth, false);
}

void vtr_kbuffer_composite_unless_before(const vtr_frame *frame, vtr_image depth) {
    composite(frame, depth, true);
}
