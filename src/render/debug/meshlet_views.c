#include "render/debug/meshlet_views.h"
#include "render/debug/views.h"
#include "render/geometry/geometry.h"

VTR_SHADER(split_draws_comp);
VTR_SHADER(labelled_vert);
VTR_SHADER(labelled_frag);
VTR_SHADER(wire_frag);

enum { MOST_DRAWS = 1 << 21, GROUPS_PER_BATCH = 16, COMMAND_BYTES = sizeof(VkDrawIndexedIndirectCommand) };

typedef struct {
    const vtr_frame *frame;
    vtr_mesh_style style;
    vtr_buffer commands, counts;
    uint32_t classes, growth;
} meshlet_draws;

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const meshlet_draws *d = data;
    const vtr_device_scene *content = d->frame->content;
    const uint64_t room = (uint64_t)d->growth * COMMAND_BYTES;
    for (const vtr_batch *batch = content->batches.items; batch < content->batches.items + content->batches.count;
         batch++) {
        if (!(content->materials.items[batch->key.material].instance_flags & d->classes))
            continue;
        const vtr_buffer commands =
            vtr_buffer_part(d->commands, batch->first_command * room, batch->command_capacity * room);
        const vtr_buffer count =
            vtr_buffer_part(d->counts, (uint64_t)(batch - content->batches.items) * sizeof(uint32_t), sizeof(uint32_t));
        vtr_cmd_use_batch(cmd, d->frame, &d->style, batch);
        vtr_cmd_draw_list(cmd, content->pages.items[batch->key.page].buffer, vtr_pass_span(pass, commands),
                          vtr_pass_span(pass, count));
    }
}

/* Each batch's first command and capacity. */
static vtr_buffer describe_batches(const vtr_frame *frame) {
    const uint32_t count = frame->content->batches.count;
    uint32_t *rooms = VTR_NEW(uint32_t, 2 * (size_t)count);
    if (!(rooms || vtr_frame_fail_memory(frame)))
        return (vtr_buffer){0};
    for (size_t i = 0; i < count; i++) {
        rooms[2 * i] = frame->content->batches.items[i].first_command;
        rooms[2 * i + 1] = frame->content->batches.items[i].command_capacity;
    }
    const vtr_buffer buffer = vtr_graph_data(frame->graph, rooms, 2 * sizeof *rooms * count);
    free(rooms);
    return buffer;
}

static meshlet_draws split_draws(const vtr_frame *frame, uint32_t phase) {
    const vtr_device_scene *content = frame->content;
    const vtr_draw_list *list = &frame->visibility.phases[phase];
    const uint32_t growth = VTR_CLAMP(MOST_DRAWS / VTR_MAX(content->command_capacity, 1u), 1u, MESHLETS_PER_WORD);
    const meshlet_draws draws = {
        .frame = frame,
        .commands = vtr_graph_zeroed_buffer(frame->graph, "meshlet draws",
                                            (uint64_t)content->command_capacity * growth * COMMAND_BYTES),
        .counts = vtr_graph_zeroed_buffer(frame->graph, "meshlet counts", content->batches.count * sizeof(uint32_t)),
        .classes = list->classes,
        .growth = growth};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "debug view");
    vtr_pass_read(pass, BINDING_INSTANCES, frame->instances);
    vtr_pass_read(pass, BINDING_SPLIT_COUNTS, list->counts);
    vtr_pass_read(pass, BINDING_SPLIT_COMMANDS, list->commands);
    vtr_pass_read(pass, BINDING_SPLIT_BATCHES, describe_batches(frame));
    vtr_pass_write(pass, BINDING_SPLIT_NEW_COUNTS, draws.counts);
    vtr_pass_write(pass, BINDING_SPLIT_NEW_COMMANDS, draws.commands);
    vtr_pass_push(pass, (uint32_t[]){frame->settings->debug_view, phase, growth}, sizeof(uint32_t[3]));
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_split_draws_comp}, content->batches.count,
                      GROUPS_PER_BATCH, 1);
    return draws;
}

static void add_labels(const vtr_frame *frame, vtr_image target, uint32_t phase, vtr_mesh_style style) {
    meshlet_draws draws = split_draws(frame, phase);
    draws.style = style;
    draws.style.program.fragment = &vtr_shader_labelled_frag;
    draws.style.raster.depth_test = VTR_DEPTH_SAME;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "debug view");
    vtr_pass_color(pass, target, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_VIEW_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_read_meshes(pass, frame, &draws.style);
    vtr_pass_indirect(pass, draws.commands);
    vtr_pass_indirect(pass, draws.counts);
    vtr_pass_on_record(pass, record, &draws, sizeof draws);
}

static void add_wires(const vtr_frame *frame, vtr_image target, uint32_t phase, vtr_mesh_style style) {
    style.program.fragment = &vtr_shader_wire_frag;
    style.program.wireframe = true;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "debug view");
    vtr_pass_color(pass, target, VTR_PRESERVE);
    vtr_pass_sample(pass, BINDING_VIEW_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_draw_meshes(pass, frame, &style, &frame->visibility.phases[phase]);
}

void vtr_meshlet_views_add(const vtr_frame *frame, vtr_image target) {
    const uint32_t view = frame->settings->debug_view;
    const vtr_mesh_style style = {.program = {.vertex = &vtr_shader_labelled_vert, .constants[CONSTANT_VIEW] = view},
                                  .clip_from_world = frame->camera.clip_from_world};
    for (uint32_t phase = 0; phase < 2 && frame->visibility.phases[phase].classes; phase++) {
        if (view == VIEW_MESHLETS || view == VIEW_LOD || view == VIEW_CULLING_PHASE)
            add_labels(frame, target, phase, style);
        else if (view == VIEW_WIREFRAME && vtr_gpu_can(frame->gpu)->wireframe)
            add_wires(frame, target, phase, style);
    }
}
