/* Device memory, handed out from large blocks. Buffers and images never share a block, which satisfies any
 * bufferImageGranularity without padding. */
#include "gpu/internal.h"

enum { BLOCK_BYTES = 32 << 20, HOST_BLOCK_BYTES = 16 << 20 };

/* How well a memory type suits a place; 0: not at all. */
static uint32_t suitability(const vtr_gpu *gpu, VkMemoryPropertyFlags flags, vtr_memory_place place) {
    const VkMemoryPropertyFlags coherent = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    const VkMemoryPropertyFlags ordinary =
        coherent | VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
    const bool local = flags & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, mappable = (flags & coherent) == coherent;
    const bool cached = flags & VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
    if (flags & ~ordinary)
        return 0;
    if (place == VTR_ON_DEVICE)
        return 1u + 2u * local + (mappable == gpu->maps_device_memory);
    /* A discrete GPU's mappable window is small, and slow to read. */
    return mappable ? 1u + 2u * (cached == (place == VTR_HOST_READS)) + !local : 0;
}

static uint32_t best_type(const vtr_gpu *gpu, uint32_t allowed, vtr_memory_place place) {
    uint32_t best = VTR_NONE, best_score = 0;
    for (uint32_t i = 0; i < gpu->memory_types.memoryTypeCount; i++) {
        const uint32_t score =
            allowed >> i & 1 ? suitability(gpu, gpu->memory_types.memoryTypes[i].propertyFlags, place) : 0;
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

static void destroy_block(vtr_gpu *gpu, vtr_memory_block *block) {
    vtr_memory_block **link = &gpu->blocks;
    while (*link != block)
        link = &(*link)->next;
    *link = block->next;
    gpu->memory.block_bytes -= block->ranges.size;
    gpu->memory.block_count--;
    vkFreeMemory(gpu->device, block->handle, NULL);
    vtr_ranges_free(&block->ranges);
    free(block);
}

static bool should_map(const vtr_gpu *gpu, const vtr_memory_block *block) {
    const bool coherent =
        gpu->memory_types.memoryTypes[block->type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    return coherent && !block->for_images && (block->place != VTR_ON_DEVICE || gpu->maps_device_memory);
}

/* NULL, with the device's status untouched, if only this memory type is full. */
static vtr_memory_block *create_block(vtr_gpu *gpu, const vtr_memory_block *kind, uint64_t size) {
    vtr_memory_block *block = vtr_duplicate(kind, sizeof *kind);
    if (!block || !vtr_ranges_grow(&block->ranges, size)) {
        free(block);
        (void)vtr_fail_memory(&gpu->status);
        return NULL;
    }
    block->next = gpu->blocks;
    gpu->blocks = block;
    gpu->memory.block_bytes += size;
    gpu->memory.block_count++;
    const VkMemoryAllocateFlagsInfo flags = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                             .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                       .pNext = block->for_images ? NULL : &flags,
                                       .allocationSize = size,
                                       .memoryTypeIndex = block->type};
    const bool fits = size <= gpu->memory_types.memoryHeaps[gpu->memory_types.memoryTypes[block->type].heapIndex].size;
    const VkResult result =
        fits ? vkAllocateMemory(gpu->device, &info, NULL, &block->handle) : VK_ERROR_OUT_OF_DEVICE_MEMORY;
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY || !vtr_vk_check(&gpu->status, result, "vkAllocateMemory") ||
        (should_map(gpu, block) &&
         !VTR_VK(gpu, vkMapMemory, gpu->device, block->handle, 0, VK_WHOLE_SIZE, 0, (void **)&block->mapped))) {
        destroy_block(gpu, block);
        return NULL;
    }
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_DEVICE_MEMORY, block->handle, block->for_images ? "image block" : "buffer block");
    return block;
}

static bool is_shared_like(const vtr_memory_block *block, const vtr_memory_block *kind) {
    return !block->dedicated && !kind->dedicated && block->type == kind->type && block->place == kind->place &&
           block->for_images == kind->for_images;
}

static vtr_memory_block *take(vtr_gpu *gpu, const vtr_memory_block *kind, VkMemoryRequirements needs,
                              uint64_t block_bytes, vtr_range *range) {
    for (vtr_memory_block *block = gpu->blocks; block; block = block->next)
        if (is_shared_like(block, kind) && vtr_ranges_take(&block->ranges, needs.size, needs.alignment, range))
            return block;
    vtr_memory_block *block = create_block(gpu, kind, kind->dedicated ? needs.size : block_bytes);
    return block && vtr_ranges_take(&block->ranges, needs.size, needs.alignment, range) ? block : NULL;
}

vtr_allocation vtr_gpu_allocate(vtr_gpu *gpu, VkMemoryRequirements needs, vtr_memory_place place, bool for_images,
                                vtr_memory_category category) {
    const uint64_t block_bytes = place == VTR_ON_DEVICE ? BLOCK_BYTES : HOST_BLOCK_BYTES;
    vtr_memory_block kind = {.place = place, .for_images = for_images, .dedicated = needs.size > block_bytes / 2};
    vtr_allocation memory = {.category = category};
    /* When the best type is full, a slower one is better than failing. */
    while (vtr_gpu_ok(gpu) && (kind.type = best_type(gpu, needs.memoryTypeBits, place)) != VTR_NONE) {
        if ((memory.block = take(gpu, &kind, needs, block_bytes, &memory.range))) {
            gpu->memory.used_bytes[category] += needs.size;
            return memory;
        }
        needs.memoryTypeBits &= ~(1u << kind.type);
    }
    vtr_status_set(&gpu->status, VITRINE_ERROR_MEMORY,
                   "out of device memory: %llu MiB more are needed, with %llu in use",
                   (unsigned long long)(needs.size >> 20) + 1, (unsigned long long)(gpu->memory.block_bytes >> 20));
    return (vtr_allocation){0};
}

void vtr_memory_free_now(vtr_gpu *gpu, vtr_allocation memory) {
    if (!memory.block)
        return;
    vtr_ranges_release(&memory.block->ranges, memory.range);
    gpu->memory.used_bytes[memory.category] -= memory.range.size;
    /* The last block of its kind stays, so that taking and freeing in turn does not go to the driver. */
    bool spare = memory.block->dedicated;
    for (const vtr_memory_block *other = gpu->blocks; other; other = other->next)
        spare |= other != memory.block && is_shared_like(other, memory.block);
    if (spare && memory.block->ranges.taken_count == 0)
        destroy_block(gpu, memory.block);
}

void vtr_memory_shut_down(vtr_gpu *gpu) {
    while (gpu->blocks)
        destroy_block(gpu, gpu->blocks);
}

const vtr_memory_stats *vtr_gpu_memory(const vtr_gpu *gpu) {
    return &gpu->memory;
}
