/* The graph's lifetime, its resources for one frame, and the order of its steps. */
#include "graph/internal.h"

vtr_graph *vtr_graph_create(vtr_gpu *gpu) {
    vtr_graph *graph = VTR_NEW(vtr_graph, 1);
    if (graph)
        graph->gpu = gpu;
    return graph;
}

void vtr_graph_destroy(vtr_graph *graph) {
    vtr_graph_release_transients(graph);
    vtr_graph_release_kept(graph);
    vtr_arena_free(&graph->arena);
    free(graph->resources.items);
    free(graph->passes.items);
    free(graph);
}

void vtr_graph_begin(vtr_graph *graph) {
    graph->frame++;
    graph->resources.count = graph->passes.count = 0;
    vtr_arena_reset(&graph->arena);
}

bool vtr_graph_run(vtr_graph *graph, vtr_cmd *cmd) {
    vtr_graph_drop_unused_passes(graph);
    vtr_graph_find_lifetimes(graph);
    if (vtr_gpu_ok(graph->gpu))
        vtr_graph_place_transients(graph);
    if (vtr_gpu_ok(graph->gpu))
        vtr_graph_record(graph, cmd);
    if (vtr_gpu_ok(graph->gpu))
        vtr_graph_update_kept(graph);
    return vtr_gpu_ok(graph->gpu);
}

void *vtr_graph_remember(vtr_graph *graph, const void *data, size_t size) {
    void *copy = vtr_arena_copy(&graph->arena, data, size);
    if (!copy)
        (void)vtr_fail_memory(vtr_gpu_status(graph->gpu));
    return copy;
}

static uint32_t add_resource(vtr_graph *graph, const vtr_resource *resource) {
    return VTR_APPEND(&graph->resources, *resource) || vtr_fail_memory(vtr_gpu_status(graph->gpu))
               ? graph->resources.count
               : 0;
}

vtr_image vtr_graph_add_image(vtr_graph *graph, const vtr_resource *resource) {
    vtr_resource image = *resource;
    image.is_image = true;
    image.desc.mips = VTR_MAX(image.desc.mips, 1u);
    return (vtr_image){add_resource(graph, &image), 0, image.desc.mips, image.desc.width, image.desc.height};
}

vtr_buffer vtr_graph_add_buffer(vtr_graph *graph, const vtr_resource *resource) {
    return (vtr_buffer){resource->span.size ? add_resource(graph, resource) : 0, 0, resource->span.size};
}

vtr_image vtr_graph_image_with(vtr_graph *graph, const char *name, vtr_image_desc desc) {
    return vtr_graph_add_image(graph, &(vtr_resource){.name = name, .desc = desc});
}

vtr_image vtr_graph_image(vtr_graph *graph, const char *name, VkFormat format, uint32_t width, uint32_t height) {
    return vtr_graph_image_with(graph, name, (vtr_image_desc){.format = format, .width = width, .height = height});
}

vtr_buffer vtr_graph_buffer(vtr_graph *graph, const char *name, uint64_t size) {
    return vtr_graph_add_buffer(graph, &(vtr_resource){.name = name, .span.size = size});
}

vtr_buffer vtr_graph_zeroed_buffer(vtr_graph *graph, const char *name, uint64_t size) {
    return vtr_graph_add_buffer(graph, &(vtr_resource){.name = name, .lifetime = VTR_ZEROED, .span.size = size});
}

vtr_buffer vtr_graph_data(vtr_graph *graph, const void *data, size_t size) {
    return vtr_graph_import_buffer(graph, NULL, vtr_gpu_scratch(graph->gpu, data, size));
}

vtr_buffer vtr_graph_import_buffer(vtr_graph *graph, const char *name, vtr_gpu_span span) {
    return span.buffer
               ? vtr_graph_add_buffer(graph, &(vtr_resource){.name = name, .lifetime = VTR_IMPORTED, .span = span})
               : (vtr_buffer){0};
}

vtr_image vtr_graph_import_image(vtr_graph *graph, const char *name, vtr_gpu_image *image) {
    if (!image)
        return (vtr_image){0};
    vtr_resource resource = {.name = name,
                             .lifetime = VTR_IMPORTED,
                             .desc = image->desc,
                             .image = image,
                             .final_layout = VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
    for (uint32_t mip = 0; mip < image->desc.mips; mip++)
        resource.hazards[mip].write.layout = VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
    return vtr_graph_add_image(graph, &resource);
}

vtr_image vtr_graph_import_target(vtr_graph *graph, const char *name, vtr_gpu_image *image, VkImageLayout layout) {
    if (!image)
        return (vtr_image){0};
    return vtr_graph_add_image(
        graph,
        &(vtr_resource){
            .name = name, .lifetime = VTR_IMPORTED, .desc = image->desc, .image = image, .final_layout = layout});
}
