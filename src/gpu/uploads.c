/* Getting data to the device: the rings, and batches of copies from them. */
#include "gpu/internal.h"

enum { CHUNK_BYTES = 4 << 20, KEPT_CHUNKS = 4, STAGING_BUDGET_BYTES = KEPT_CHUNKS * CHUNK_BYTES };

static const vtr_access anything = {VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                    VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT,
                                    VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
static const vtr_access copying = {VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT,
                                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};

vtr_gpu_span vtr_ring_take(vtr_gpu *gpu, vtr_ring *ring, uint64_t size) {
    while (ring->current < ring->chunks.count && ring->used + size > ring->chunks.items[ring->current]->size) {
        ring->current++;
        ring->used = 0;
    }
    if (ring->current == ring->chunks.count) {
        if (!VTR_RESERVE(&ring->chunks, ring->chunks.count + 1))
            (void)vtr_fail_memory(&gpu->status);
        vtr_gpu_buffer *chunk = vtr_gpu_buffer_create(gpu, "ring", VTR_MAX(size, (uint64_t)CHUNK_BYTES),
                                                      VTR_HOST_WRITES, VTR_MEMORY_TRANSFER);
        if (!chunk)
            return (vtr_gpu_span){0};
        ring->chunks.items[ring->chunks.count++] = chunk;
    }
    const vtr_gpu_span span = {ring->chunks.items[ring->current], ring->used, size};
    ring->used += vtr_align_up(size, VTR_BUFFER_ALIGNMENT);
    ring->total += size;
    return span;
}

void vtr_ring_reset(vtr_gpu *gpu, vtr_ring *ring, bool keep) {
    while (ring->chunks.count > (keep ? KEPT_CHUNKS : 0))
        vtr_garbage_free_now(gpu, (vtr_garbage){.buffer = ring->chunks.items[--ring->chunks.count]});
    if (!keep)
        VTR_FREE(&ring->chunks);
    ring->current = 0;
    ring->used = ring->total = 0;
}

static vtr_gpu_span copy_to_ring(vtr_gpu *gpu, vtr_ring *ring, const void *data, size_t size) {
    const vtr_gpu_span span = size ? vtr_ring_take(gpu, ring, size) : (vtr_gpu_span){0};
    if (span.buffer)
        memcpy(span.buffer->mapped + span.offset, data, size);
    return span;
}

vtr_gpu_span vtr_gpu_scratch(vtr_gpu *gpu, const void *data, size_t size) {
    return copy_to_ring(gpu, &gpu->slots[gpu->slot].scratch, data, size);
}

/* For one mip of an image, or without one for all memory. */
static void barrier(vtr_gpu *gpu, vtr_gpu_image *image, uint32_t mip, vtr_access before, vtr_access after) {
    vtr_cmd cmd = {.gpu = gpu, .handle = gpu->slots[gpu->slot].uploads};
    if (image)
        vtr_cmd_image_barrier(&cmd, image, mip, before, after);
    else
        vtr_cmd_memory_barrier(&cmd, before, after);
    vtr_cmd_flush_barriers(&cmd);
}

static bool open_batch(vtr_gpu *gpu) {
    vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    if (!slot->uploading && vtr_gpu_begin_commands(gpu, slot->uploads)) {
        slot->uploading = true;
        barrier(gpu, NULL, 0, anything, copying);
    }
    return vtr_gpu_ok(gpu);
}

bool vtr_uploads_close(vtr_gpu *gpu) {
    vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    if (!slot->uploading)
        return false;
    barrier(gpu, NULL, 0, copying, anything);
    slot->uploading = false;
    return VTR_VK(gpu, vkEndCommandBuffer, slot->uploads);
}

/* A large scene goes in several batches, so that staging memory stays small. */
static vtr_gpu_span stage(vtr_gpu *gpu, const void *data, size_t size) {
    vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    if (slot->staging.total + size > STAGING_BUDGET_BYTES && vtr_uploads_close(gpu) &&
        vtr_gpu_submit_commands(gpu, &slot->uploads, 1, false) &&
        VTR_VK(gpu, vkWaitForFences, gpu->device, 1, &slot->finished, true, UINT64_MAX))
        vtr_ring_reset(gpu, &slot->staging, true);
    gpu->memory.uploaded_bytes += size;
    return open_batch(gpu) ? copy_to_ring(gpu, &slot->staging, data, size) : (vtr_gpu_span){0};
}

static bool device_is_idle(const vtr_gpu *gpu) {
    for (uint32_t i = 0; i < VTR_FRAMES_IN_FLIGHT; i++)
        if (gpu->slots[i].pending)
            return false;
    return true;
}

void vtr_gpu_upload(vtr_gpu *gpu, vtr_gpu_buffer *buffer, uint64_t offset, const void *data, size_t size) {
    if (buffer && buffer->mapped && size > 0 && device_is_idle(gpu)) {
        memcpy(buffer->mapped + offset, data, size);
        gpu->memory.uploaded_bytes += size;
        return;
    }
    for (size_t done = 0; buffer && done < size; done += CHUNK_BYTES) {
        const vtr_gpu_span staged = stage(gpu, (const uint8_t *)data + done, VTR_MIN(size - done, (size_t)CHUNK_BYTES));
        if (!staged.buffer)
            return;
        vkCmdCopyBuffer(gpu->slots[gpu->slot].uploads, staged.buffer->handle, buffer->handle, 1,
                        &(VkBufferCopy){staged.offset, offset + done, staged.size});
    }
}

void vtr_gpu_upload_mip(vtr_gpu *gpu, vtr_gpu_image *image, uint32_t mip, const void *texels, uint32_t texel_bytes) {
    if (!image || !open_batch(gpu))
        return;
    const uint32_t width = vtr_mip_side(image->desc.width, mip), height = vtr_mip_side(image->desc.height, mip);
    const size_t row_bytes = (size_t)width * texel_bytes;
    barrier(gpu, image, mip, (vtr_access){0}, copying);
    for (uint32_t y = 0, rows; y < height; y += rows) {
        rows = VTR_MIN(height - y, (uint32_t)(CHUNK_BYTES / row_bytes));
        const vtr_gpu_span staged = stage(gpu, (const uint8_t *)texels + y * row_bytes, rows * row_bytes);
        if (!staged.buffer)
            return;
        const VkBufferImageCopy copy = {.bufferOffset = staged.offset,
                                        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip, 0, 1},
                                        .imageOffset = {0, (int32_t)y, 0},
                                        .imageExtent = {width, rows, 1}};
        vkCmdCopyBufferToImage(gpu->slots[gpu->slot].uploads, staged.buffer->handle, image->handle, copying.layout, 1,
                               &copy);
    }
    barrier(gpu, image, mip, copying, anything);
}

void vtr_upload_zeroes(vtr_gpu *gpu, vtr_gpu_image *image) {
    if (!image || !open_batch(gpu))
        return;
    VkCommandBuffer commands = gpu->slots[gpu->slot].uploads;
    const VkImageSubresourceRange range = vtr_gpu_image_range(image, 0, 1);
    barrier(gpu, image, 0, (vtr_access){0}, copying);
    if (range.aspectMask == VK_IMAGE_ASPECT_DEPTH_BIT)
        vkCmdClearDepthStencilImage(commands, image->handle, copying.layout, &(VkClearDepthStencilValue){0}, 1, &range);
    else
        vkCmdClearColorImage(commands, image->handle, copying.layout, &(VkClearColorValue){0}, 1, &range);
    barrier(gpu, image, 0, copying, anything);
}
