/* Resources that outlive a frame: caches and histories. */
#include "graph/internal.h"

static void empty(vtr_graph *graph, vtr_kept *kept) {
    vtr_gpu_image_release(graph->gpu, kept->image);
    vtr_gpu_buffer_release(graph->gpu, kept->buffer);
    *kept = (vtr_kept){.name = kept->name, .asked_frame = kept->asked_frame};
}

/* VTR_NONE when memory has run out. */
static uint32_t find(vtr_graph *graph, const char *name) {
    uint32_t index = 0;
    while (index < graph->kept.count && strcmp(graph->kept.items[index].name, name) != 0)
        index++;
    if (index == graph->kept.count && !VTR_APPEND(&graph->kept, (vtr_kept){.name = name})) {
        (void)vtr_fail_memory(vtr_gpu_status(graph->gpu));
        return VTR_NONE;
    }
    graph->kept.items[index].asked_frame = graph->frame;
    return index;
}

static bool fits(const vtr_kept *kept, const vtr_image_desc *desc) {
    return kept->image && memcmp(&kept->desc, desc, sizeof *desc) == 0;
}

static vtr_image declare_image(vtr_graph *graph, uint32_t index, vtr_image_desc desc) {
    vtr_kept *kept = &graph->kept.items[index];
    if (!fits(kept, &desc)) {
        empty(graph, kept);
        kept->desc = desc;
        desc.usage |= VK_IMAGE_USAGE_SAMPLED_BIT;
        kept->image =
            vtr_gpu_image_create(graph->gpu, kept->name, desc, desc.is_cube ? VTR_MEMORY_TEXTURES : VTR_MEMORY_TARGETS);
    }
    vtr_resource resource = {
        .name = kept->name, .lifetime = VTR_KEPT, .desc = desc, .image = kept->image, .kept = index};
    for (uint32_t mip = 0; mip < VTR_MAX_MIPS; mip++)
        resource.hazards[mip].write.layout = kept->layouts[mip];
    return vtr_graph_add_image(graph, &resource);
}

static bool holds_version(vtr_kept *kept, uint64_t version) {
    kept->is_written &= kept->version == version;
    kept->version = version;
    return kept->is_written;
}

vtr_image vtr_graph_kept_image(vtr_graph *graph, const char *name, vtr_image_desc desc, uint64_t version,
                               bool *is_valid) {
    const uint32_t index = find(graph, name);
    const vtr_image image = index == VTR_NONE ? (vtr_image){0} : declare_image(graph, index, desc);
    *is_valid = image.id && holds_version(&graph->kept.items[index], version);
    return image;
}

vtr_buffer vtr_graph_kept_buffer(vtr_graph *graph, const char *name, uint64_t size, uint64_t version, bool *is_valid) {
    const uint32_t index = find(graph, name);
    *is_valid = false;
    if (index == VTR_NONE)
        return (vtr_buffer){0};
    vtr_kept *kept = &graph->kept.items[index];
    if (!kept->buffer || kept->buffer->size != vtr_align_up(size, VTR_BUFFER_ALIGNMENT)) {
        empty(graph, kept);
        kept->buffer = vtr_gpu_buffer_create(graph->gpu, name, size, VTR_ON_DEVICE, VTR_MEMORY_SCENE);
    }
    *is_valid = holds_version(kept, version);
    return vtr_graph_add_buffer(
        graph, &(vtr_resource){.name = name, .lifetime = VTR_KEPT, .span = {kept->buffer, 0, size}, .kept = index});
}

vtr_image vtr_graph_history(vtr_graph *graph, const char *name, vtr_image_desc desc, vtr_image *previous) {
    const uint32_t index = find(graph, name);
    *previous = (vtr_image){0};
    if (index == VTR_NONE)
        return *previous;
    const vtr_image image = declare_image(graph, index, desc);
    vtr_kept *kept = &graph->kept.items[index];
    kept->is_history = true;
    if (kept->is_written && kept->written_frame + 1 == graph->frame)
        *previous = image;
    return image;
}

void vtr_graph_forget_history(vtr_graph *graph) {
    for (uint32_t i = 0; i < graph->kept.count; i++)
        graph->kept.items[i].is_written &= !graph->kept.items[i].is_history;
}

void vtr_graph_update_kept(vtr_graph *graph) {
    for (uint32_t i = 0; i < graph->passes.count; i++) {
        for (const vtr_use *use = graph->passes.items[i]->first_use; use; use = use->next) {
            const vtr_resource *resource = &graph->resources.items[use->resource];
            if (resource->lifetime != VTR_KEPT)
                continue;
            vtr_kept *kept = &graph->kept.items[resource->kept];
            for (uint32_t mip = 0; mip < VTR_MAX_MIPS; mip++)
                kept->layouts[mip] = resource->hazards[mip].write.layout;
            kept->is_written |= vtr_use_writes(use);
            kept->written_frame = vtr_use_writes(use) ? graph->frame : kept->written_frame;
        }
    }
    for (uint32_t i = 0; i < graph->kept.count; i++)
        if (graph->kept.items[i].asked_frame + VTR_IDLE_FRAMES_KEPT < graph->frame)
            empty(graph, &graph->kept.items[i]);
}

void vtr_graph_release_kept(vtr_graph *graph) {
    for (uint32_t i = 0; i < graph->kept.count; i++)
        empty(graph, &graph->kept.items[i]);
    free(graph->kept.items);
}
