/* Buffers, images, their views, and samplers. */
#include "gpu/internal.h"

static bool bind_buffer_memory(vtr_gpu *gpu, vtr_gpu_buffer *buffer, vtr_memory_place place,
                               vtr_memory_category category) {
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, buffer->handle, &needs);
    needs.alignment = VTR_MAX(needs.alignment, (uint64_t)VTR_BUFFER_ALIGNMENT);
    buffer->memory = vtr_gpu_allocate(gpu, needs, place, false, category);
    const vtr_memory_block *block = buffer->memory.block;
    if (!block ||
        !VTR_VK(gpu, vkBindBufferMemory, gpu->device, buffer->handle, block->handle, buffer->memory.range.offset))
        return false;
    buffer->mapped = block->mapped ? block->mapped + buffer->memory.range.offset : NULL;
    buffer->address = vkGetBufferDeviceAddress(
        gpu->device,
        &(VkBufferDeviceAddressInfo){.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer->handle});
    return true;
}

vtr_gpu_buffer *vtr_gpu_buffer_create(vtr_gpu *gpu, const char *name, uint64_t size, vtr_memory_place place,
                                      vtr_memory_category category) {
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .size = vtr_align_up(VTR_MAX(size, (uint64_t)1), VTR_BUFFER_ALIGNMENT),
                                     .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                              VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                              VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
                                              VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
    vtr_gpu_buffer *buffer = VTR_NEW(vtr_gpu_buffer, 1);
    if (!(buffer || vtr_fail_memory(&gpu->status)) ||
        !VTR_VK(gpu, vkCreateBuffer, gpu->device, &info, NULL, &buffer->handle) ||
        !bind_buffer_memory(gpu, buffer, place, category)) {
        vtr_garbage_free_now(gpu, (vtr_garbage){.buffer = buffer});
        return NULL;
    }
    buffer->size = info.size;
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_BUFFER, buffer->handle, name);
    return buffer;
}

static VkImageCreateInfo image_info(vtr_image_desc desc) {
    return (VkImageCreateInfo){.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .flags = desc.is_cube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
                               .imageType = VK_IMAGE_TYPE_2D,
                               .format = desc.format,
                               .extent = {desc.width, desc.height, 1},
                               .mipLevels = VTR_MAX(desc.mips, 1u),
                               .arrayLayers = desc.is_cube ? 6 : 1,
                               .samples = VK_SAMPLE_COUNT_1_BIT,
                               .usage = desc.usage};
}

VkMemoryRequirements vtr_gpu_image_needs(vtr_gpu *gpu, vtr_image_desc desc) {
    const VkImageCreateInfo info = image_info(desc);
    VkMemoryRequirements2 needs = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    const uint32_t limit = gpu->abilities.limits.maxImageDimension2D;
    if (desc.width > limit || desc.height > limit)
        vtr_status_set(&gpu->status, VITRINE_ERROR_UNSUPPORTED,
                       "an image of %ux%u passes the device's limit of %u a side", desc.width, desc.height, limit);
    else
        vkGetDeviceImageMemoryRequirements(
            gpu->device,
            &(VkDeviceImageMemoryRequirements){.sType = VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS,
                                               .pCreateInfo = &info},
            &needs);
    return needs.memoryRequirements;
}

vtr_gpu_image *vtr_gpu_image_place(vtr_gpu *gpu, const char *name, vtr_image_desc desc, const vtr_allocation *memory,
                                   uint64_t offset) {
    const VkImageCreateInfo info = image_info(desc);
    vtr_gpu_image *image = VTR_NEW(vtr_gpu_image, 1);
    if (!(image || vtr_fail_memory(&gpu->status)) || !memory->block ||
        !VTR_VK(gpu, vkCreateImage, gpu->device, &info, NULL, &image->handle) ||
        !VTR_VK(gpu, vkBindImageMemory, gpu->device, image->handle, memory->block->handle,
                memory->range.offset + offset)) {
        vtr_garbage_free_now(gpu, (vtr_garbage){.image = image});
        return NULL;
    }
    image->desc = desc;
    image->desc.mips = info.mipLevels;
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, image->handle, name);
    return image;
}

vtr_gpu_image *vtr_gpu_image_create(vtr_gpu *gpu, const char *name, vtr_image_desc desc, vtr_memory_category category) {
    const vtr_allocation memory = vtr_gpu_allocate(gpu, vtr_gpu_image_needs(gpu, desc), VTR_ON_DEVICE, true, category);
    vtr_gpu_image *image = vtr_gpu_image_place(gpu, name, desc, &memory, 0);
    if (image)
        image->memory = memory;
    else
        vtr_memory_free_now(gpu, memory);
    return image;
}

VkImageSubresourceRange vtr_gpu_image_range(const vtr_gpu_image *image, uint32_t first_mip, uint32_t mip_count) {
    const bool is_depth = image->desc.format == VK_FORMAT_D32_SFLOAT || image->desc.format == VK_FORMAT_D16_UNORM;
    return (VkImageSubresourceRange){is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT, first_mip,
                                     mip_count, 0, image->desc.is_cube ? 6 : 1};
}

VkImageView vtr_gpu_image_view(vtr_gpu *gpu, vtr_gpu_image *image, uint32_t first_mip, uint32_t mip_count) {
    for (uint32_t i = 0; i < image->views.count; i++)
        if (image->views.items[i].first_mip == first_mip && image->views.items[i].mip_count == mip_count)
            return image->views.items[i].handle;
    const VkImageViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                        .image = image->handle,
                                        .viewType =
                                            image->desc.is_cube ? VK_IMAGE_VIEW_TYPE_CUBE : VK_IMAGE_VIEW_TYPE_2D,
                                        .format = image->desc.format,
                                        .subresourceRange = vtr_gpu_image_range(image, first_mip, mip_count)};
    vtr_gpu_view view = {.first_mip = first_mip, .mip_count = mip_count};
    if (!(VTR_RESERVE(&image->views, image->views.count + 1) || vtr_fail_memory(&gpu->status)) ||
        !VTR_VK(gpu, vkCreateImageView, gpu->device, &info, NULL, &view.handle))
        return NULL;
    image->views.items[image->views.count++] = view;
    return view.handle;
}

void vtr_garbage_free_now(vtr_gpu *gpu, vtr_garbage garbage) {
    if (garbage.buffer) {
        vkDestroyBuffer(gpu->device, garbage.buffer->handle, NULL);
        vtr_memory_free_now(gpu, garbage.buffer->memory);
        free(garbage.buffer);
    }
    if (garbage.image) {
        for (uint32_t i = 0; i < garbage.image->views.count; i++)
            vkDestroyImageView(gpu->device, garbage.image->views.items[i].handle, NULL);
        vkDestroyImage(gpu->device, garbage.image->handle, NULL);
        vtr_memory_free_now(gpu, garbage.image->memory);
        free(garbage.image->views.items);
        free(garbage.image);
    }
    vtr_memory_free_now(gpu, garbage.memory);
}

static void release(vtr_gpu *gpu, vtr_garbage garbage) {
    if (!(garbage.buffer || garbage.image || garbage.memory.block) ||
        VTR_APPEND(&gpu->slots[gpu->slot].garbage, garbage))
        return;
    /* The error keeps this frame from being submitted, so only earlier ones can be using it. */
    (void)vtr_fail_memory(&gpu->status);
    vkDeviceWaitIdle(gpu->device);
    vtr_garbage_free_now(gpu, garbage);
}

void vtr_gpu_buffer_release(vtr_gpu *gpu, vtr_gpu_buffer *buffer) {
    release(gpu, (vtr_garbage){.buffer = buffer});
}

void vtr_gpu_image_release(vtr_gpu *gpu, vtr_gpu_image *image) {
    release(gpu, (vtr_garbage){.image = image});
}

void vtr_gpu_memory_release(vtr_gpu *gpu, vtr_allocation memory) {
    release(gpu, (vtr_garbage){.memory = memory});
}

static bool same_sampler(const vtr_sampler_desc *a, const vtr_sampler_desc *b) {
    return memcmp(a, b, offsetof(vtr_sampler_desc, anisotropy)) == 0 && a->anisotropy == b->anisotropy;
}

VkSampler vtr_gpu_sampler(vtr_gpu *gpu, vtr_sampler_desc desc) {
    for (uint32_t i = 0; i < gpu->samplers.count; i++)
        if (same_sampler(&gpu->samplers.items[i].desc, &desc))
            return gpu->samplers.items[i].handle;
    const VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = desc.magnify,
        .minFilter = desc.minify,
        .mipmapMode = desc.first_mip_only ? VK_SAMPLER_MIPMAP_MODE_NEAREST : desc.between_mips,
        .addressModeU = desc.wrap_u,
        .addressModeV = desc.wrap_v,
        .anisotropyEnable = gpu->abilities.anisotropy && desc.anisotropy > 1,
        .maxAnisotropy = VTR_MIN(desc.anisotropy, gpu->abilities.limits.maxSamplerAnisotropy),
        .compareEnable = desc.compares,
        .compareOp = VK_COMPARE_OP_GREATER_OR_EQUAL,
        /* Not 0, which would always take the magnifying filter. */
        .maxLod = desc.first_mip_only ? 0.25f : VK_LOD_CLAMP_NONE};
    vtr_cached_sampler sampler = {.desc = desc};
    if (!(VTR_RESERVE(&gpu->samplers, gpu->samplers.count + 1) || vtr_fail_memory(&gpu->status)) ||
        !VTR_VK(gpu, vkCreateSampler, gpu->device, &info, NULL, &sampler.handle))
        return NULL;
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_SAMPLER, sampler.handle, desc.compares ? "shadow sampler" : "sampler");
    gpu->samplers.items[gpu->samplers.count++] = sampler;
    return sampler.handle;
}
