/* Records the passes, with the barriers that their declarations call for. */
#include "graph/internal.h"

#define WRITES                                                                                                         \
    (VK_ACCESS_2_SHADER_WRITE_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT |                                           \
     VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT | VK_ACCESS_2_TRANSFER_WRITE_BIT)

static const vtr_access anything = {VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                    VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT,
                                    VK_IMAGE_LAYOUT_UNDEFINED};

static VkPipelineStageFlags2 shader_stages(const vtr_pass *pass) {
    if (!pass->has_targets)
        return VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
    const VkPipelineStageFlags2 tessellation =
        VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT | VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT;
    return VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT |
           (vtr_gpu_can(pass->graph->gpu)->tessellation ? tessellation : 0);
}

static vtr_access access_of(const vtr_pass *pass, const vtr_use *use) {
    const VkPipelineStageFlags2 shaders = shader_stages(pass);
    const VkPipelineStageFlags2 tests =
        VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
    switch (use->kind) {
    case VTR_USE_SAMPLED: return (vtr_access){shaders, VK_ACCESS_2_SHADER_READ_BIT, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
    case VTR_USE_STORAGE:
        return (vtr_access){shaders, VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_SHADER_WRITE_BIT,
                            VK_IMAGE_LAYOUT_GENERAL};
    case VTR_USE_COLOR:
        return (vtr_access){VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                            VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
                            VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL};
    case VTR_USE_DEPTH:
        /* One that is only read is often sampled too, and one barrier must serve both. */
        if (use->load == VTR_READ_ONLY)
            return (vtr_access){tests | shaders,
                                VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_SHADER_READ_BIT,
                                VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
        return (vtr_access){
            tests, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
            VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL};
    case VTR_USE_READ:
        return (vtr_access){.stages = shaders, .access = VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_UNIFORM_READ_BIT};
    case VTR_USE_WRITE:
        return (vtr_access){.stages = shaders, .access = VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_SHADER_WRITE_BIT};
    case VTR_USE_INDIRECT:
        return (vtr_access){.stages = VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
                            .access = VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT};
    case VTR_USE_COPY_FROM:
        return (vtr_access){VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_READ_BIT,
                            VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
    default:
        return (vtr_access){VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT,
                            VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
    }
}

static void prepare(vtr_cmd *cmd, vtr_resource *resource, uint32_t mip, vtr_access next) {
    vtr_hazards *past = &resource->hazards[mip];
    const bool moves = resource->is_image && past->write.layout != next.layout, writes = next.access & WRITES;
    if (!moves && !writes && !(next.stages & ~past->readers) && !(next.access & ~past->reads))
        return;
    vtr_access before = past->write;
    if (moves || writes) {
        before.stages |= past->readers;
    } else {
        /* Earlier readers are included, so that every noted stage has every noted access. */
        next.stages |= past->readers;
        next.access |= past->reads;
    }
    /* At its first use, its memory may have been another image's, or an earlier frame's. */
    if (moves && before.stages == 0)
        before = (vtr_access){anything.stages, VK_ACCESS_2_MEMORY_WRITE_BIT, before.layout};
    if (moves)
        vtr_cmd_image_barrier(cmd, resource->image, mip, before, next);
    else if (before.stages != 0)
        vtr_cmd_memory_barrier(cmd, before, next);
    /* A change of layout counts as a write, which the stages that it was made for have already seen. */
    if (moves || writes)
        past->write = (vtr_access){next.stages, next.access & WRITES, next.layout};
    past->readers = writes ? 0 : next.stages;
    past->reads = writes ? 0 : next.access;
}

/* Uses of one resource by one pass happen together, so they are one access. */
static vtr_access joint_access(const vtr_pass *pass, const vtr_use *use, uint32_t mip, bool *is_first) {
    vtr_access joint = access_of(pass, use);
    const vtr_use *first = NULL;
    for (const vtr_use *other = pass->first_use; other; other = other->next) {
        if (other->resource != use->resource || !(vtr_use_mips(other) >> mip & 1))
            continue;
        const vtr_access access = access_of(pass, other);
        if (pass->graph->resources.items[use->resource].is_image && access.layout != joint.layout)
            vtr_status_set(vtr_gpu_status(pass->graph->gpu), VITRINE_ERROR_ARGUMENT,
                           "the pass '%s' both reads and writes '%s'", pass->name,
                           pass->graph->resources.items[use->resource].name);
        joint.stages |= access.stages;
        joint.access |= access.access;
        first = first ? first : other;
    }
    *is_first = first == use;
    return joint;
}

/* An image's own barrier does not cover what was written to the same memory through another. */
static void hand_over_memory(vtr_cmd *cmd, const vtr_graph *graph, uint32_t pass_index) {
    for (const vtr_use *use = graph->passes.items[pass_index]->first_use; use; use = use->next) {
        const vtr_resource *resource = &graph->resources.items[use->resource];
        if (resource->is_image && resource->lifetime == VTR_TRANSIENT && resource->first_pass == pass_index)
            vtr_cmd_memory_barrier(cmd, anything, anything);
    }
    vtr_cmd_flush_barriers(cmd);
}

static void place_barriers(vtr_cmd *cmd, const vtr_pass *pass) {
    for (const vtr_use *use = pass->first_use; use; use = use->next) {
        for (uint32_t mip = use->first_mip; mip < use->first_mip + use->mip_count; mip++) {
            bool is_first;
            const vtr_access access = joint_access(pass, use, mip, &is_first);
            if (is_first)
                prepare(cmd, &pass->graph->resources.items[use->resource], mip, access);
        }
    }
    vtr_cmd_flush_barriers(cmd);
}

static VkSampler sampler_for(vtr_gpu *gpu, vtr_filter filter) {
    const VkFilter texels = filter == VTR_NEAREST ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
    const VkSamplerAddressMode clamp = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE, repeat = VK_SAMPLER_ADDRESS_MODE_REPEAT;
    return vtr_gpu_sampler(gpu,
                           (vtr_sampler_desc){.magnify = texels,
                                              .minify = texels,
                                              .between_mips = filter == VTR_TRILINEAR || filter == VTR_TILED
                                                                  ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                                  : VK_SAMPLER_MIPMAP_MODE_NEAREST,
                                              .wrap_u = filter == VTR_PANORAMA || filter == VTR_TILED ? repeat : clamp,
                                              .wrap_v = filter == VTR_TILED ? repeat : clamp,
                                              .compares = filter == VTR_SHADOW_COMPARE});
}

static vtr_attachment attachment_of(const vtr_resource *resource, const vtr_use *use) {
    return (vtr_attachment){.image = resource->image,
                            .mip = use->first_mip,
                            .load = use->load == VTR_OVERWRITE ? VK_ATTACHMENT_LOAD_OP_DONT_CARE
                                    : use->load == VTR_CLEAR   ? VK_ATTACHMENT_LOAD_OP_CLEAR
                                                               : VK_ATTACHMENT_LOAD_OP_LOAD,
                            .store = use->load == VTR_READ_ONLY ? VK_ATTACHMENT_STORE_OP_NONE
                                                                : VK_ATTACHMENT_STORE_OP_STORE};
}

static void record_pass(vtr_cmd *cmd, const vtr_pass *pass) {
    vtr_graph *graph = pass->graph;
    vtr_attachment colors[VTR_MAX_COLOR_TARGETS], depth = {0};
    uint32_t color_count = 0;
    vtr_cmd_begin_pass(cmd, pass->name);
    place_barriers(cmd, pass);
    for (const vtr_use *use = pass->first_use; use; use = use->next) {
        const vtr_resource *resource = &graph->resources.items[use->resource];
        if (use->kind == VTR_USE_COLOR)
            colors[color_count++] = attachment_of(resource, use);
        else if (use->kind == VTR_USE_DEPTH)
            depth = attachment_of(resource, use);
        else if (use->binding != VTR_UNBOUND && resource->is_image)
            vtr_cmd_bind_image(cmd, use->binding, resource->image, use->first_mip, use->mip_count,
                               use->kind == VTR_USE_SAMPLED ? sampler_for(graph->gpu, use->filter) : NULL);
        else if (use->binding != VTR_UNBOUND)
            vtr_cmd_bind_buffer(cmd, use->binding,
                                (vtr_gpu_span){resource->span.buffer, resource->span.offset + use->offset, use->size});
    }
    for (uint32_t binding = 0; binding < VTR_MAX_BINDINGS; binding++)
        if (pass->left_empty >> binding & 1)
            vtr_cmd_bind_nothing(cmd, binding);
    if (pass->push)
        vtr_cmd_push(cmd, pass->push, pass->push_size);
    if (pass->has_targets)
        vtr_cmd_begin_rendering(cmd, colors, color_count, &depth);
    if (pass->record)
        pass->record(cmd, pass, pass->data);
    if (pass->has_targets)
        vtr_cmd_end_rendering(cmd);
    vtr_cmd_end_pass(cmd);
}

/* Neighbours of one name share one timestamp. */
static bool record_passes(const vtr_graph *graph, vtr_cmd *cmd) {
    const char *untimed = NULL;
    for (uint32_t i = 0; i < graph->passes.count && vtr_gpu_ok(graph->gpu); i++) {
        const vtr_pass *pass = graph->passes.items[i];
        if (!pass->runs)
            continue;
        if (untimed && strcmp(untimed, pass->name) != 0)
            vtr_cmd_note_time(cmd);
        hand_over_memory(cmd, graph, i);
        record_pass(cmd, pass);
        if (pass->ends_submission && !vtr_gpu_run_so_far(graph->gpu))
            return false;
        untimed = pass->name;
    }
    if (untimed)
        vtr_cmd_note_time(cmd);
    return vtr_gpu_ok(graph->gpu);
}

static void full_barrier(vtr_cmd *cmd, vtr_access after) {
    vtr_cmd_memory_barrier(cmd, anything, after);
    vtr_cmd_flush_barriers(cmd);
}

void vtr_graph_record(vtr_graph *graph, vtr_cmd *cmd) {
    /* Frames share their resources, so each starts once the one before has finished with them. */
    full_barrier(cmd, anything);
    if (graph->zeroed_bytes > 0) {
        vtr_cmd_begin_pass(cmd, "zero buffers");
        vtr_cmd_fill(cmd, (vtr_gpu_span){graph->buffers, 0, graph->zeroed_bytes}, 0);
        full_barrier(cmd, anything);
        vtr_cmd_end_pass(cmd);
        vtr_cmd_note_time(cmd);
    }
    if (!record_passes(graph, cmd))
        return;
    for (uint32_t i = 0; i < graph->resources.count; i++) {
        vtr_resource *resource = &graph->resources.items[i];
        for (uint32_t mip = 0; resource->is_image && resource->lifetime == VTR_IMPORTED && mip < resource->desc.mips;
             mip++)
            if (resource->hazards[mip].write.layout != resource->final_layout)
                prepare(cmd, resource, mip,
                        (vtr_access){anything.stages, VK_ACCESS_2_MEMORY_READ_BIT, resource->final_layout});
    }
    full_barrier(cmd, (vtr_access){.stages = VK_PIPELINE_STAGE_2_HOST_BIT, .access = VK_ACCESS_2_HOST_READ_BIT});
}
