/* Declaring passes. */
#include "graph/internal.h"

VTR_SHADER(fullscreen_vert);

vtr_pass *vtr_graph_pass(vtr_graph *graph, const char *name) {
    graph->lost_pass = (vtr_pass){.graph = graph, .name = name};
    vtr_pass *pass = vtr_graph_remember(graph, &graph->lost_pass, sizeof *pass);
    return pass && (VTR_APPEND(&graph->passes, pass) || vtr_fail_memory(vtr_gpu_status(graph->gpu)))
               ? pass
               : &graph->lost_pass;
}

void vtr_graph_end_submission(vtr_graph *graph) {
    if (graph->passes.count > 0)
        graph->passes.items[graph->passes.count - 1]->ends_submission = true;
}

static bool is_same_use(const vtr_use *a, const vtr_use *b) {
    return a->binding == b->binding && a->resource == b->resource && a->kind == b->kind && a->filter == b->filter &&
           a->first_mip == b->first_mip && a->mip_count == b->mip_count && a->offset == b->offset && a->size == b->size;
}

static bool has_use(const vtr_pass *pass, const vtr_use *use) {
    for (const vtr_use *earlier = pass->first_use; earlier; earlier = earlier->next)
        if (is_same_use(earlier, use))
            return true;
    return false;
}

/* `use` is NULL for none. Saying the same thing again is allowed, so that helpers which share an input can combine. */
static void claim_binding(vtr_pass *pass, uint32_t binding, const vtr_use *use) {
    vtr_status *status = vtr_gpu_status(pass->graph->gpu);
    if (binding == VTR_UNBOUND)
        return;
    if (binding >= VTR_MAX_BINDINGS) {
        vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "the pass '%s' has binding %u, which is past the last",
                       pass->name, binding);
        return;
    }
    const uint64_t bit = UINT64_C(1) << binding;
    const bool is_repeat = use ? has_use(pass, use) : (pass->left_empty & bit) != 0;
    if ((pass->bound | pass->left_empty) & bit && !is_repeat)
        vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "the pass '%s' binds two things at %u", pass->name, binding);
    if (use)
        pass->bound |= bit;
    else
        pass->left_empty |= bit;
}

void vtr_pass_leave_empty(vtr_pass *pass, uint32_t binding) {
    claim_binding(pass, binding, NULL);
}

static void add_use(vtr_pass *pass, uint32_t id, vtr_use use) {
    if (id == 0 && vtr_use_writes(&use))
        vtr_status_set(vtr_gpu_status(pass->graph->gpu), VITRINE_ERROR_ARGUMENT, "the pass '%s' writes to nothing",
                       pass->name);
    use.resource = id - 1;
    claim_binding(pass, use.binding, id ? &use : NULL);
    vtr_use *copy = id ? vtr_graph_remember(pass->graph, &use, sizeof use) : NULL;
    if (!copy)
        return;
    *(pass->last_use ? &pass->last_use->next : &pass->first_use) = copy;
    pass->last_use = copy;
    pass->has_targets |= use.kind == VTR_USE_COLOR || use.kind == VTR_USE_DEPTH;
}

void vtr_pass_use_image(vtr_pass *pass, vtr_image image, vtr_use use) {
    use.first_mip = image.first_mip;
    use.mip_count = use.kind == VTR_USE_SAMPLED ? image.mip_count : 1;
    add_use(pass, image.id, use);
}

void vtr_pass_use_buffer(vtr_pass *pass, vtr_buffer buffer, vtr_use_kind kind, uint32_t binding) {
    add_use(pass, buffer.id,
            (vtr_use){.kind = kind, .binding = binding, .mip_count = 1, .offset = buffer.offset, .size = buffer.size});
}

void vtr_pass_sample(vtr_pass *pass, uint32_t binding, vtr_image image, vtr_filter filter) {
    vtr_pass_use_image(pass, image, (vtr_use){.kind = VTR_USE_SAMPLED, .binding = binding, .filter = filter});
}

void vtr_pass_store(vtr_pass *pass, uint32_t binding, vtr_image image) {
    vtr_pass_use_image(pass, image, (vtr_use){.kind = VTR_USE_STORAGE, .binding = binding});
}

void vtr_pass_color(vtr_pass *pass, vtr_image image, vtr_load load) {
    vtr_pass_use_image(pass, image, (vtr_use){.kind = VTR_USE_COLOR, .binding = VTR_UNBOUND, .load = load});
}

void vtr_pass_depth(vtr_pass *pass, vtr_image image, vtr_load load) {
    vtr_pass_use_image(pass, image, (vtr_use){.kind = VTR_USE_DEPTH, .binding = VTR_UNBOUND, .load = load});
}

void vtr_pass_read(vtr_pass *pass, uint32_t binding, vtr_buffer buffer) {
    vtr_pass_use_buffer(pass, buffer, VTR_USE_READ, binding);
}

void vtr_pass_write(vtr_pass *pass, uint32_t binding, vtr_buffer buffer) {
    vtr_pass_use_buffer(pass, buffer, VTR_USE_WRITE, binding);
}

void vtr_pass_indirect(vtr_pass *pass, vtr_buffer buffer) {
    vtr_pass_use_buffer(pass, buffer, VTR_USE_INDIRECT, VTR_UNBOUND);
}

void vtr_pass_push(vtr_pass *pass, const void *data, size_t size) {
    pass->push = vtr_graph_remember(pass->graph, data, size);
    pass->push_size = size;
}

void vtr_pass_on_record(vtr_pass *pass, vtr_record_fn record, const void *data, size_t size) {
    pass->record = record;
    pass->data = vtr_graph_remember(pass->graph, data, size);
}

vtr_gpu_span vtr_pass_span(const vtr_pass *pass, vtr_buffer buffer) {
    if (buffer.id == 0)
        return (vtr_gpu_span){0};
    const vtr_resource *resource = &pass->graph->resources.items[buffer.id - 1];
    const vtr_use *use = pass->first_use;
    while (use && use->resource != buffer.id - 1)
        use = use->next;
    if (!use)
        vtr_status_set(vtr_gpu_status(pass->graph->gpu), VITRINE_ERROR_ARGUMENT,
                       "the pass '%s' uses a buffer that it did not declare", pass->name);
    return (vtr_gpu_span){resource->span.buffer, resource->span.offset + buffer.offset, buffer.size};
}

typedef struct {
    vtr_program program;
    vtr_depth_test depth_test;
    uint32_t groups[3];
    vtr_buffer arguments;
} launch;

static void record_launch(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const launch *l = data;
    vtr_cmd_use(cmd, &l->program);
    if (!l->program.compute) {
        vtr_cmd_raster(cmd, (vtr_raster){.depth_test = l->depth_test});
        vtr_cmd_draw(cmd, 3, 1);
    } else if (l->arguments.id) {
        vtr_cmd_dispatch_indirect(cmd, vtr_pass_span(pass, l->arguments));
    } else {
        vtr_cmd_dispatch(cmd, l->groups[0], l->groups[1], l->groups[2]);
    }
}

void vtr_pass_fullscreen(vtr_pass *pass, const vtr_program *program, vtr_depth_test depth_test) {
    launch l = {.program = *program, .depth_test = depth_test};
    l.program.vertex = &vtr_shader_fullscreen_vert;
    vtr_pass_on_record(pass, record_launch, &l, sizeof l);
}

void vtr_pass_dispatch(vtr_pass *pass, const vtr_program *program, uint32_t x, uint32_t y, uint32_t z) {
    vtr_pass_on_record(pass, record_launch, &(launch){.program = *program, .groups = {x, y, z}}, sizeof(launch));
}

void vtr_pass_dispatch_indirect(vtr_pass *pass, const vtr_program *program, vtr_buffer arguments) {
    vtr_pass_indirect(pass, arguments);
    vtr_pass_on_record(pass, record_launch, &(launch){.program = *program, .arguments = arguments}, sizeof(launch));
}
