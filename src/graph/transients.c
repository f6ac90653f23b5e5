/* Gives memory to the resources of one frame. Images whose lives do not overlap share it; the Vulkan objects are kept
 * from frame to frame, so a steady frame creates nothing. */
#include "graph/internal.h"

static bool is_live_image(const vtr_resource *resource) {
    return resource->is_image && resource->lifetime == VTR_TRANSIENT && resource->first_pass != VTR_NONE;
}

static bool same_desc(const vtr_image_desc *a, const vtr_image_desc *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

static VkMemoryRequirements needs_of(vtr_graph *graph, const vtr_image_desc *desc) {
    for (uint32_t i = 0; i < graph->placed.count; i++)
        if (same_desc(&graph->placed.items[i].image->desc, desc))
            return graph->placed.items[i].needs;
    return vtr_gpu_image_needs(graph->gpu, *desc);
}

/* Some GPUs keep depth and colour in different memory types. */
static uint32_t heap_for(vtr_graph *graph, uint32_t memory_types) {
    for (uint32_t i = 0; i < VTR_MAX_HEAPS; i++) {
        if (graph->heaps[i].memory_types == 0 || graph->heaps[i].memory_types == memory_types) {
            graph->heaps[i].memory_types = memory_types;
            return i;
        }
    }
    vtr_status_set(vtr_gpu_status(graph->gpu), VITRINE_ERROR_UNSUPPORTED,
                   "the device's images need too many kinds of memory");
    return 0;
}

static bool collide(const vtr_resource *a, const vtr_resource *b) {
    return a->heap == b->heap && a->first_pass <= b->last_pass && b->first_pass <= a->last_pass &&
           a->heap_offset < b->heap_offset + b->needs.size && b->heap_offset < a->heap_offset + a->needs.size;
}

/* The lowest offset that is free for the image's whole life. */
static void find_offset(vtr_graph *graph, vtr_resource *image) {
    for (const vtr_resource *other = graph->resources.items; other < image;) {
        if (is_live_image(other) && collide(image, other)) {
            image->heap_offset = vtr_align_up(other->heap_offset + other->needs.size, image->needs.alignment);
            other = graph->resources.items;
        } else {
            other++;
        }
    }
}

/* Of one heap, or with VTR_NONE those that have lain idle. */
static void release_images(vtr_graph *graph, uint32_t heap) {
    for (uint32_t i = graph->placed.count; i-- > 0;) {
        vtr_placed_image *placed = &graph->placed.items[i];
        if (placed->heap == heap || placed->used_frame + VTR_IDLE_FRAMES_KEPT < graph->frame) {
            vtr_gpu_image_release(graph->gpu, placed->image);
            *placed = graph->placed.items[--graph->placed.count];
        }
    }
}

static void fit_heap(vtr_graph *graph, uint32_t index, VkMemoryRequirements needs) {
    vtr_heap *heap = &graph->heaps[index];
    if (needs.size >= heap->memory.range.size / 2)
        heap->needed_frame = graph->frame;
    if (needs.size <= heap->memory.range.size && heap->memory.range.offset % needs.alignment == 0 &&
        heap->needed_frame + VTR_IDLE_FRAMES_KEPT >= graph->frame)
        return;
    release_images(graph, index);
    vtr_gpu_memory_release(graph->gpu, heap->memory);
    heap->memory =
        needs.size ? vtr_gpu_allocate(graph->gpu, needs, VTR_ON_DEVICE, true, VTR_MEMORY_TARGETS) : (vtr_allocation){0};
}

static vtr_gpu_image *image_for(vtr_graph *graph, const vtr_resource *resource) {
    for (uint32_t i = 0; i < graph->placed.count; i++) {
        vtr_placed_image *placed = &graph->placed.items[i];
        if (placed->used_frame != graph->frame && placed->heap == resource->heap &&
            placed->offset == resource->heap_offset && same_desc(&placed->image->desc, &resource->desc)) {
            placed->used_frame = graph->frame;
            return placed->image;
        }
    }
    if (!VTR_RESERVE(&graph->placed, graph->placed.count + 1))
        (void)vtr_fail_memory(vtr_gpu_status(graph->gpu));
    vtr_gpu_image *image = vtr_gpu_image_place(graph->gpu, resource->name, resource->desc,
                                               &graph->heaps[resource->heap].memory, resource->heap_offset);
    if (image)
        graph->placed.items[graph->placed.count++] =
            (vtr_placed_image){image, resource->needs, resource->heap, resource->heap_offset, graph->frame};
    return image;
}

static void place_images(vtr_graph *graph) {
    VkMemoryRequirements totals[VTR_MAX_HEAPS] = {0};
    for (uint32_t i = 0; i < graph->resources.count; i++) {
        vtr_resource *image = &graph->resources.items[i];
        if (!is_live_image(image))
            continue;
        image->needs = needs_of(graph, &image->desc);
        image->heap = heap_for(graph, image->needs.memoryTypeBits);
        if (!vtr_gpu_ok(graph->gpu))
            return;
        find_offset(graph, image);
        VkMemoryRequirements *total = &totals[image->heap];
        total->size = VTR_MAX(total->size, image->heap_offset + image->needs.size);
        total->alignment = VTR_MAX(total->alignment, image->needs.alignment);
    }
    for (uint32_t i = 0; i < VTR_MAX_HEAPS; i++)
        fit_heap(
            graph, i,
            (VkMemoryRequirements){totals[i].size, VTR_MAX(totals[i].alignment, 1u), graph->heaps[i].memory_types});
    for (uint32_t i = 0; i < graph->resources.count; i++)
        if (is_live_image(&graph->resources.items[i]))
            graph->resources.items[i].image = image_for(graph, &graph->resources.items[i]);
    release_images(graph, VTR_NONE);
}

static uint64_t line_up_buffers(vtr_graph *graph, vtr_lifetime lifetime, uint64_t offset) {
    for (uint32_t i = 0; i < graph->resources.count; i++) {
        vtr_resource *buffer = &graph->resources.items[i];
        if (!buffer->is_image && buffer->lifetime == lifetime && buffer->first_pass != VTR_NONE) {
            buffer->span.offset = offset;
            offset += vtr_align_up(buffer->span.size, VTR_BUFFER_ALIGNMENT);
        }
    }
    return offset;
}

static void place_buffers(vtr_graph *graph) {
    graph->zeroed_bytes = line_up_buffers(graph, VTR_ZEROED, 0);
    const uint64_t total = line_up_buffers(graph, VTR_TRANSIENT, graph->zeroed_bytes),
                   roomy = total + total / 8 + (1 << 20);
    if (!graph->buffers || graph->buffers->size < total || graph->buffers->size > 8 * roomy) {
        vtr_gpu_buffer_release(graph->gpu, graph->buffers);
        graph->buffers = vtr_gpu_buffer_create(graph->gpu, "transient buffers", roomy, VTR_ON_DEVICE, VTR_MEMORY_SCENE);
    }
    for (uint32_t i = 0; i < graph->resources.count; i++)
        if (graph->resources.items[i].lifetime <= VTR_ZEROED)
            graph->resources.items[i].span.buffer = graph->buffers;
}

void vtr_graph_place_transients(vtr_graph *graph) {
    place_images(graph);
    place_buffers(graph);
}

void vtr_graph_release_transients(vtr_graph *graph) {
    for (uint32_t i = 0; i < VTR_MAX_HEAPS; i++) {
        release_images(graph, i);
        vtr_gpu_memory_release(graph->gpu, graph->heaps[i].memory);
    }
    vtr_gpu_buffer_release(graph->gpu, graph->buffers);
    free(graph->placed.items);
}
