#include "render/visibility/visibility.h"

VTR_SHADER(cull_instances_comp);
VTR_SHADER(cull_meshlets_comp);
VTR_SHADER(cull_emit_comp);

enum { TASK_BYTES = 16, LAUNCH_BYTES = 16 };

static vtr_buffer describe_view(const vtr_frame *frame, const vtr_cull_request *request) {
    const vtr_view *view = request->view;
    const float error_px = frame->settings->lod_error_px * (request->is_one_sample ? 1 : VTR_FINE_ERROR_SHARE);
    const struct gpu_cull_view uniforms = {
        .clip_from_world = request->clip_from_world,
        .pyramid_clip_from_world = request->pyramid_clip_from_world,
        .eye = view->world_from_view.col[view->is_parallel ? 2 : 3],
        .size_px = {{(float)view->width, (float)view->height}},
        .lod_error = frame->settings->lod ? error_px / fmaxf(view->focal_px.x, view->focal_px.y) : 0,
        .classes = request->classes,
        .greatest_lean = GREATEST_LEAN_S_M * hypotf(frame->weather.air.wind_m_s.x, frame->weather.air.wind_m_s.z),
        .instance_count = frame->content->instances.count,
        .last_pyramid_level = request->pyramid.id ? request->pyramid.mip_count - 1 : 0};
    return vtr_graph_data(frame->graph, &uniforms, sizeof uniforms);
}

static vtr_buffer room_for_commands(const vtr_frame *frame, const vtr_cull_request *request) {
    const uint64_t size = frame->content->command_capacity * sizeof(VkDrawIndexedIndirectCommand);
    const vtr_buffer commands = request->drawn && request->drawn->commands.id
                                    ? request->drawn->commands
                                    : vtr_graph_buffer(frame->graph, "draws", size);
    if (!vtr_gpu_can(frame->gpu)->indirect_count)
        vtr_graph_fill(frame->graph, request->name, commands, 0);
    return commands;
}

static vtr_pass *add_step(const vtr_frame *frame, const vtr_cull_request *request, vtr_buffer view,
                          vtr_buffer batches) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, request->name);
    vtr_pass_read(pass, BINDING_CULL_VIEW, view);
    vtr_pass_read(pass, BINDING_INSTANCES, frame->instances);
    vtr_pass_read(pass, BINDING_CULL_BATCHES, batches);
    vtr_pass_sample(pass, BINDING_CULL_PYRAMID, request->pyramid, VTR_NEAREST);
    return pass;
}

static vtr_draw_list cull(const vtr_frame *frame, const vtr_cull_request *request) {
    const vtr_device_scene *content = frame->content;
    if (!(content->classes & request->classes))
        return (vtr_draw_list){0};
    vtr_graph *graph = frame->graph;
    const uint64_t word_bytes = content->word_count * sizeof(uint32_t);
    const vtr_draw_list list = {
        .commands = room_for_commands(frame, request),
        .counts = vtr_graph_zeroed_buffer(graph, "draw counts",
                                          (CULL_COUNTS_BEFORE_BATCHES + content->batches.count) * sizeof(uint32_t)),
        .masks = vtr_graph_zeroed_buffer(graph, "meshlet masks", word_bytes),
        .classes = request->classes};
    const vtr_buffer launch = vtr_graph_zeroed_buffer(graph, "task count", LAUNCH_BYTES);
    const vtr_buffer tasks = vtr_graph_buffer(graph, "tasks", (uint64_t)content->word_count * TASK_BYTES);
    const vtr_buffer tree = vtr_graph_zeroed_buffer(graph, "draw order", word_bytes);
    const vtr_buffer view = describe_view(frame, request);
    const vtr_buffer batches = vtr_graph_import_buffer(graph, "batches", vtr_gpu_whole(content->batch_buffer));
    const uint32_t tests = (request->tests | (content->bends ? CULL_BENT : 0)) &
                           ~(frame->settings->cull_frustum ? 0 : CULL_FRUSTUM) &
                           ~(frame->settings->cull_cones ? 0 : CULL_CONES);

    vtr_pass *pass = add_step(frame, request, view, batches);
    vtr_pass_write(pass, BINDING_CULL_LAUNCH, launch);
    vtr_pass_write(pass, BINDING_CULL_TASKS, tasks);
    vtr_pass_dispatch(pass,
                      &(vtr_program){.compute = &vtr_shader_cull_instances_comp,
                                     .constants[CONSTANT_CULL_TESTS] = tests & ~CULL_CONES},
                      vtr_divide_up(content->instances.count, CULL_GROUP_SIZE), 1, 1);

    pass = add_step(frame, request, view, batches);
    vtr_pass_read(pass, BINDING_CULL_LAUNCH, launch);
    vtr_pass_read(pass, BINDING_CULL_TASKS, tasks);
    vtr_pass_read(pass, BINDING_CULL_EARLY_MASKS, request->early ? request->early->masks : (vtr_buffer){0});
    vtr_pass_write(pass, BINDING_CULL_MASKS, list.masks);
    vtr_pass_write(pass, BINDING_CULL_COUNTS, list.counts);
    vtr_pass_write(pass, BINDING_CULL_TREE, tree);
    vtr_pass_dispatch_indirect(
        pass, &(vtr_program){.compute = &vtr_shader_cull_meshlets_comp, .constants[CONSTANT_CULL_TESTS] = tests},
        launch);

    pass = add_step(frame, request, view, batches);
    vtr_pass_read(pass, BINDING_CULL_LAUNCH, launch);
    vtr_pass_read(pass, BINDING_CULL_TASKS, tasks);
    vtr_pass_read(pass, BINDING_CULL_MASKS, list.masks);
    vtr_pass_read(pass, BINDING_CULL_TREE, tree);
    vtr_pass_write(pass, BINDING_CULL_COUNTS, list.counts);
    vtr_pass_write(pass, BINDING_CULL_COMMANDS, list.commands);
    vtr_pass_dispatch_indirect(pass, &(vtr_program){.compute = &vtr_shader_cull_emit_comp}, launch);
    return list;
}

vtr_draw_list vtr_cull(const vtr_frame *frame, const vtr_cull_request *request) {
    vtr_cull_request own = *request;
    return request->view != &frame->view || vtr_cull_freeze(frame, &own) ? cull(frame, &own) : (vtr_draw_list){0};
}
