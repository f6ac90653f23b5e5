/* Blending needs an order across materials, so the host sorts these instances; neighbours of one batch share a call. */
#include "base/sort.h"
#include "render/forward/forward.h"
#include "render/geometry/geometry.h"
#include "render/shading/shading.h"

VTR_SHADER(blended_frag);

typedef struct {
    VTR_ARRAY(vtr_keyed) order;
    VTR_ARRAY(VkDrawIndexedIndirectCommand) commands;
} workspace;

typedef struct {
    const vtr_frame *frame;
    const workspace *sorted;
    vtr_mesh_style style;
    vtr_buffer commands;
} drawing;

static void release_workspace(vtr_gpu *gpu, void *state) {
    (void)gpu;
    workspace *w = state;
    free(w->order.items);
    free(w->commands.items);
}

static VkDrawIndexedIndirectCommand command_for(const vtr_frame *frame, uint32_t instance) {
    const vtr_instance_source *source = &frame->content->sources.items[instance];
    const uint32_t mesh = frame->scene->entities.items[source->entity].mesh;
    return (VkDrawIndexedIndirectCommand){
        .indexCount = frame->scene->meshes.items[mesh].data.primitives.items[source->primitive].index_count,
        .instanceCount = 1,
        .firstIndex = frame->content->meshes.items[mesh].primitives.items[source->primitive].first_index,
        .firstInstance = instance};
}

static bool sort(const vtr_frame *frame, workspace *w) {
    const vtr_device_scene *content = frame->content;
    w->order.count = 0;
    for (const vtr_batch *batch = content->batches.items; batch < content->batches.items + content->batches.count;
         batch++) {
        if (!(content->materials.items[batch->key.material].instance_flags & CLASS_BLENDED))
            continue;
        for (uint32_t i = batch->first_instance; i < batch->first_instance + batch->instance_count; i++) {
            const struct gpu_instance *instance = &content->instances.items[i];
            const vec3s center =
                vtr_transform_point(&content->entities.items[instance->entity].world_from_local, instance->center);
            if (!VTR_APPEND(
                    &w->order,
                    (vtr_keyed){vtr_key_of_float(vtr_transform_point(&frame->view.view_from_world, center).z), i}))
                return false;
        }
    }
    if (!VTR_RESERVE(&w->order, 2 * (size_t)w->order.count) || !VTR_RESIZE(&w->commands, w->order.count))
        return false;
    vtr_sort_keyed(w->order.items, w->order.items + w->order.count, w->order.count);
    for (uint32_t i = 0; i < w->order.count; i++)
        w->commands.items[i] = command_for(frame, w->order.items[i].value);
    return true;
}

static uint32_t batch_at(const drawing *d, uint32_t position) {
    return d->frame->content->instances.items[d->sorted->order.items[position].value].batch;
}

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const drawing *d = data;
    const vtr_device_scene *content = d->frame->content;
    const uint64_t stride = sizeof(VkDrawIndexedIndirectCommand);
    for (uint32_t first = 0, end = 0; first < d->sorted->order.count; first = end) {
        while (end < d->sorted->order.count && batch_at(d, end) == batch_at(d, first))
            end++;
        const vtr_batch *batch = &content->batches.items[batch_at(d, first)];
        vtr_cmd_use_batch(cmd, d->frame, &d->style, batch);
        vtr_cmd_draw_list(cmd, content->pages.items[batch->key.page].buffer,
                          vtr_pass_span(pass, vtr_buffer_part(d->commands, first * stride, (end - first) * stride)),
                          (vtr_gpu_span){0});
    }
}

void vtr_blended_add(vtr_frame *frame) {
    if (!(frame->content->classes & CLASS_BLENDED))
        return;
    workspace *w = vtr_frame_state(frame, "blended", sizeof *w, release_workspace);
    if (!w || !(sort(frame, w) || vtr_frame_fail_memory(frame)))
        return;
    drawing d = {.frame = frame,
                 .sorted = w,
                 .style = {.program = {.fragment = &vtr_shader_blended_frag, .blend = VTR_BLEND_OVER},
                           .raster.depth_test = VTR_DEPTH_NEARER_OR_SAME,
                           .clip_from_world = frame->camera.clip_from_world},
                 .commands =
                     vtr_graph_data(frame->graph, w->commands.items, w->commands.count * sizeof *w->commands.items)};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "blended");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_indirect(pass, d.commands);
    vtr_pass_read_meshes(pass, frame, &d.style);
    vtr_pass_read_lighting(pass, frame, &d.style.program);
    vtr_pass_on_record(pass, record, &d, sizeof d);
}
