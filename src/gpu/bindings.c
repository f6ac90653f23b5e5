/* Turns what has been bound into descriptor sets, from the frame's pools. */
#include "gpu/internal.h"

enum { POOL_SETS = 256, POOL_DESCRIPTORS = 4096, PLACEHOLDER_BYTES = 16384 };

void vtr_cmd_use(vtr_cmd *cmd, const vtr_program *program) {
    vtr_pipeline *pipeline = vtr_pipeline_get(cmd->gpu, program, &cmd->formats);
    if (pipeline && pipeline != cmd->pipeline) {
        vkCmdBindPipeline(cmd->handle,
                          program->compute ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS,
                          pipeline->handle);
        cmd->bindings_changed = true;
    }
    cmd->pipeline = pipeline;
}

void vtr_cmd_bind_nothing(vtr_cmd *cmd, uint32_t binding) {
    _Static_assert(VTR_MAX_BINDINGS <= 64, "each binding has a bit");
    cmd->images[binding] = (VkDescriptorImageInfo){0};
    cmd->buffers[binding] = (VkDescriptorBufferInfo){0};
    cmd->left_empty |= UINT64_C(1) << binding;
    cmd->bindings_changed = true;
}

void vtr_cmd_bind_image(vtr_cmd *cmd, uint32_t binding, vtr_gpu_image *image, uint32_t first_mip, uint32_t mip_count,
                        VkSampler sampler) {
    if (!image) {
        vtr_cmd_bind_nothing(cmd, binding);
        return;
    }
    cmd->images[binding] =
        (VkDescriptorImageInfo){sampler, vtr_gpu_image_view(cmd->gpu, image, first_mip, mip_count),
                                sampler ? VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL};
    cmd->bindings_changed = true;
}

void vtr_cmd_bind_sampler(vtr_cmd *cmd, uint32_t binding, VkSampler sampler) {
    cmd->images[binding] = (VkDescriptorImageInfo){.sampler = sampler};
    cmd->bindings_changed = true;
}

void vtr_cmd_bind_buffer(vtr_cmd *cmd, uint32_t binding, vtr_gpu_span span) {
    if (!span.buffer || span.size == 0) {
        vtr_cmd_bind_nothing(cmd, binding);
        return;
    }
    const uint32_t limit = cmd->gpu->abilities.limits.maxStorageBufferRange;
    if (span.size > limit)
        vtr_status_set(&cmd->gpu->status, VITRINE_ERROR_UNSUPPORTED,
                       "%s needs a buffer of %llu bytes; the device's limit is %u", cmd->pass_name,
                       (unsigned long long)span.size, limit);
    cmd->buffers[binding] = (VkDescriptorBufferInfo){span.buffer->handle, span.offset, span.size};
    cmd->bindings_changed = true;
}

void vtr_cmd_push(vtr_cmd *cmd, const void *data, size_t size) {
    memcpy(cmd->push, data, size);
    cmd->push_size = (uint32_t)size;
}

static void bind_placeholder_buffer(vtr_cmd *cmd, uint32_t binding) {
    vtr_gpu *gpu = cmd->gpu;
    if (!gpu->placeholder_buffer) {
        static const uint8_t zeroes[PLACEHOLDER_BYTES];
        gpu->placeholder_buffer =
            vtr_gpu_buffer_create(gpu, "placeholder", sizeof zeroes, VTR_ON_DEVICE, VTR_MEMORY_SCENE);
        vtr_gpu_upload(gpu, gpu->placeholder_buffer, 0, zeroes, sizeof zeroes);
    }
    vtr_cmd_bind_buffer(cmd, binding, vtr_gpu_whole(gpu->placeholder_buffer));
}

static void bind_placeholder_image(vtr_cmd *cmd, uint32_t binding, vtr_image_kind kind) {
    vtr_gpu *gpu = cmd->gpu;
    if (!gpu->placeholder_images[kind]) {
        const vtr_image_desc desc = {.format = kind == VTR_SAMPLED_SHADOW ? VK_FORMAT_D32_SFLOAT
                                               : kind == VTR_SAMPLED_UINT ? VK_FORMAT_R32_UINT
                                                                          : VK_FORMAT_R8G8B8A8_UNORM,
                                     .width = 1,
                                     .height = 1,
                                     .is_cube = kind == VTR_SAMPLED_CUBE,
                                     .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
        gpu->placeholder_images[kind] = vtr_gpu_image_create(gpu, "placeholder", desc, VTR_MEMORY_TEXTURES);
        vtr_upload_zeroes(gpu, gpu->placeholder_images[kind]);
    }
    vtr_cmd_bind_image(cmd, binding, gpu->placeholder_images[kind], 0, 1,
                       vtr_gpu_sampler(gpu, (vtr_sampler_desc){.compares = kind == VTR_SAMPLED_SHADOW}));
}

/* Sees that a binding holds what its shader wants there. One that was left empty gets a placeholder. */
static void check_binding(vtr_cmd *cmd, uint32_t number, const vtr_binding *wanted) {
    const VkDescriptorImageInfo *image = &cmd->images[number];
    const bool is_left_empty = cmd->left_empty >> number & 1;
    const char *missing = NULL;
    switch (wanted->type) {
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
        if (is_left_empty && !cmd->buffers[number].buffer)
            bind_placeholder_buffer(cmd, number);
        if (!cmd->buffers[number].buffer)
            missing = "buffer";
        break;
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
        if (!image->imageView || image->sampler)
            missing = "storage image";
        break;
    case VK_DESCRIPTOR_TYPE_SAMPLER:
        if (!image->sampler)
            missing = "sampler";
        break;
    default:
        if (is_left_empty && !image->imageView)
            bind_placeholder_image(cmd, number, wanted->image);
        if (!image->imageView || !image->sampler)
            missing = "sampled image";
    }
    if (missing)
        vtr_status_set(&cmd->gpu->status, VITRINE_ERROR_ARGUMENT, "the pass '%s' binds no %s at %u, which %s uses",
                       cmd->pass_name, missing, number, wanted->shader_name);
}

static bool add_pool(vtr_gpu *gpu, vtr_frame_slot *slot) {
    static const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, POOL_DESCRIPTORS},
                                                 {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, POOL_DESCRIPTORS},
                                                 {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, POOL_DESCRIPTORS},
                                                 {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, POOL_DESCRIPTORS},
                                                 {VK_DESCRIPTOR_TYPE_SAMPLER, POOL_DESCRIPTORS},
                                                 {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, POOL_DESCRIPTORS}};
    const VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = POOL_SETS,
                                             .poolSizeCount = VTR_COUNT(sizes),
                                             .pPoolSizes = sizes};
    VkDescriptorPool *pool = VTR_PUSH(&slot->descriptor_pools);
    if (!(pool || vtr_fail_memory(&gpu->status)) ||
        !VTR_VK(gpu, vkCreateDescriptorPool, gpu->device, &info, NULL, pool))
        return false;
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_DESCRIPTOR_POOL, *pool, "frame");
    return true;
}

static bool allocate_set(vtr_gpu *gpu, const vtr_pipeline *pipeline, uint32_t descriptor_count, VkDescriptorSet *set) {
    vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    if (slot->sets_taken == POOL_SETS || slot->descriptors_taken + descriptor_count > POOL_DESCRIPTORS) {
        slot->descriptor_pool++;
        slot->sets_taken = slot->descriptors_taken = 0;
    }
    if (slot->descriptor_pool == slot->descriptor_pools.count && !add_pool(gpu, slot))
        return false;
    slot->sets_taken++;
    slot->descriptors_taken += descriptor_count;
    const VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = slot->descriptor_pools.items[slot->descriptor_pool],
                                              .descriptorSetCount = 1,
                                              .pSetLayouts = &pipeline->set_layout};
    return VTR_VK(gpu, vkAllocateDescriptorSets, gpu->device, &info, set);
}

static bool bind_set(vtr_cmd *cmd) {
    const vtr_pipeline *pipeline = cmd->pipeline;
    VkWriteDescriptorSet writes[VTR_MAX_BINDINGS];
    uint32_t count = 0, descriptor_count = 0;
    for (uint32_t i = 0; i < VTR_MAX_BINDINGS; i++) {
        const vtr_binding *binding = &pipeline->bindings[i];
        if (binding->count == 0)
            continue;
        for (uint32_t element = 0; element < binding->count; element++)
            check_binding(cmd, i + element, binding);
        descriptor_count += binding->count;
        writes[count++] = (VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                                 .dstBinding = i,
                                                 .descriptorCount = binding->count,
                                                 .descriptorType = binding->type,
                                                 .pImageInfo = &cmd->images[i],
                                                 .pBufferInfo = &cmd->buffers[i]};
    }
    VkDescriptorSet set;
    if (!vtr_gpu_ok(cmd->gpu) || !allocate_set(cmd->gpu, pipeline, descriptor_count, &set))
        return false;
    for (uint32_t i = 0; i < count; i++)
        writes[i].dstSet = set;
    vkUpdateDescriptorSets(cmd->gpu->device, count, writes, 0, NULL);
    vkCmdBindDescriptorSets(
        cmd->handle, pipeline->program.compute ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS,
        pipeline->layout, 0, 1, &set, 0, NULL);
    cmd->bindings_changed = false;
    return true;
}

bool vtr_cmd_commit_bindings(vtr_cmd *cmd) {
    if (!cmd->pipeline || !vtr_gpu_ok(cmd->gpu) || (cmd->bindings_changed && !bind_set(cmd)))
        return false;
    if (cmd->push_size > 0)
        vkCmdPushConstants(cmd->handle, cmd->pipeline->layout, cmd->pipeline->stages, 0, cmd->push_size, cmd->push);
    return true;
}
