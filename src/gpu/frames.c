/* Frames in flight: each slot has its own pools, rings and garbage, free again once its fence is signalled. */
#include "gpu/internal.h"

static bool create_slot(vtr_gpu *gpu, vtr_frame_slot *slot) {
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT |
                                                   VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                                          .queueFamilyIndex = gpu->adapter.queue_family};
    const VkQueryPoolCreateInfo queries = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                           .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                           .queryCount = VTR_MAX_TIMED_PASSES + 1};
    if (!VTR_VK(gpu, vkCreateCommandPool, gpu->device, &pool, NULL, &slot->command_pool))
        return false;
    const VkCommandBufferAllocateInfo one = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                             .commandPool = slot->command_pool,
                                             .commandBufferCount = 1};
    const bool ok = VTR_VK(gpu, vkAllocateCommandBuffers, gpu->device, &one, &slot->uploads) &&
                    VTR_VK(gpu, vkAllocateCommandBuffers, gpu->device, &one, &slot->commands) &&
                    VTR_VK(gpu, vkCreateFence, gpu->device,
                           &(VkFenceCreateInfo){.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, NULL, &slot->finished) &&
                    VTR_VK(gpu, vkCreateQueryPool, gpu->device, &queries, NULL, &slot->timestamps);
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_COMMAND_POOL, slot->command_pool, "frame");
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_FENCE, slot->finished, "frame finished");
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_QUERY_POOL, slot->timestamps, "pass times");
    return ok;
}

bool vtr_frames_create(vtr_gpu *gpu) {
    for (uint32_t i = 0; i < VTR_FRAMES_IN_FLIGHT; i++)
        if (!create_slot(gpu, &gpu->slots[i]))
            return false;
    return true;
}

static void collect_garbage(vtr_gpu *gpu, vtr_frame_slot *slot) {
    for (uint32_t i = 0; i < slot->garbage.count; i++)
        vtr_garbage_free_now(gpu, slot->garbage.items[i]);
    slot->garbage.count = 0;
    vtr_ring_reset(gpu, &slot->staging, true);
}

void vtr_frames_destroy(vtr_gpu *gpu) {
    for (vtr_frame_slot *slot = gpu->slots; slot < gpu->slots + VTR_FRAMES_IN_FLIGHT; slot++) {
        vkDestroyCommandPool(gpu->device, slot->command_pool, NULL);
        vkDestroyFence(gpu->device, slot->finished, NULL);
        vkDestroyQueryPool(gpu->device, slot->timestamps, NULL);
        for (uint32_t i = 0; i < slot->descriptor_pools.count; i++)
            vkDestroyDescriptorPool(gpu->device, slot->descriptor_pools.items[i], NULL);
        collect_garbage(gpu, slot);
        vtr_ring_reset(gpu, &slot->scratch, false);
        vtr_ring_reset(gpu, &slot->staging, false);
        free(slot->descriptor_pools.items);
        free(slot->garbage.items);
    }
}

static void read_pass_times(vtr_gpu *gpu, const vtr_frame_slot *slot) {
    uint64_t ticks[VTR_MAX_TIMED_PASSES + 1];
    gpu->pass_ms_count = 0;
    if (slot->pass_count == 0 ||
        !VTR_VK(gpu, vkGetQueryPoolResults, gpu->device, slot->timestamps, 0, slot->pass_count + 1, sizeof ticks, ticks,
                sizeof *ticks, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT))
        return;
    const uint64_t valid = UINT64_MAX >> (64 - gpu->adapter.timestamp_bits);
    for (uint32_t i = 0; i < slot->pass_count; i++) {
        uint32_t at = 0;
        while (at < gpu->pass_ms_count && strcmp(gpu->pass_ms[at].name, slot->pass_names[i]) != 0)
            at++;
        if (at == gpu->pass_ms_count)
            gpu->pass_ms[gpu->pass_ms_count++] = (vitrine_named_value){slot->pass_names[i], 0};
        const uint64_t elapsed = (ticks[i + 1] - ticks[i]) & valid;
        gpu->pass_ms[at].value +=
            elapsed > valid / 2 ? 0 : (double)elapsed * gpu->abilities.limits.timestampPeriod / 1e6;
    }
}

static bool finish(vtr_gpu *gpu, vtr_frame_slot *slot) {
    if (slot->pending) {
        if (!VTR_VK(gpu, vkWaitForFences, gpu->device, 1, &slot->finished, true, UINT64_MAX))
            return false;
        slot->pending = false;
        read_pass_times(gpu, slot);
    }
    collect_garbage(gpu, slot);
    return vtr_gpu_ok(gpu);
}

bool vtr_gpu_begin_commands(vtr_gpu *gpu, VkCommandBuffer commands) {
    return VTR_VK(gpu, vkBeginCommandBuffer, commands,
                  &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                              .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT});
}

vtr_cmd *vtr_gpu_begin_frame(vtr_gpu *gpu) {
    gpu->slot = (gpu->slot + 1) % VTR_FRAMES_IN_FLIGHT;
    vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    if (!finish(gpu, slot) || !VTR_VK(gpu, vkResetCommandPool, gpu->device, slot->command_pool, 0) ||
        !vtr_gpu_begin_commands(gpu, slot->commands))
        return NULL;
    for (uint32_t i = 0; i < slot->descriptor_pools.count; i++)
        vkResetDescriptorPool(gpu->device, slot->descriptor_pools.items[i], 0);
    slot->descriptor_pool = slot->sets_taken = slot->descriptors_taken = slot->pass_count = 0;
    vtr_ring_reset(gpu, &slot->scratch, true);
    gpu->cmd = (vtr_cmd){.gpu = gpu, .handle = slot->commands};
    if (gpu->abilities.timestamps) {
        vkCmdResetQueryPool(slot->commands, slot->timestamps, 0, VTR_MAX_TIMED_PASSES + 1);
        vkCmdWriteTimestamp2(slot->commands, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, slot->timestamps, 0);
    }
    return &gpu->cmd;
}

bool vtr_gpu_submit_commands(vtr_gpu *gpu, const VkCommandBuffer *commands, uint32_t count, bool draws_window) {
    const VkSemaphoreSubmitInfo available = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                             .semaphore = gpu->swapchain.available[gpu->slot],
                                             .stageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT};
    const VkSemaphoreSubmitInfo drawn = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                         .semaphore = gpu->swapchain.drawn[gpu->swapchain.index],
                                         .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkCommandBufferSubmitInfo infos[2];
    for (uint32_t i = 0; i < count; i++)
        infos[i] = (VkCommandBufferSubmitInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                               .commandBuffer = commands[i]};
    const VkSubmitInfo2 submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                                  .commandBufferInfoCount = count,
                                  .pCommandBufferInfos = infos,
                                  .waitSemaphoreInfoCount = draws_window,
                                  .pWaitSemaphoreInfos = &available,
                                  .signalSemaphoreInfoCount = draws_window,
                                  .pSignalSemaphoreInfos = &drawn};
    VkFence fence = gpu->slots[gpu->slot].finished;
    return VTR_VK(gpu, vkResetFences, gpu->device, 1, &fence) &&
           VTR_VK(gpu, vkQueueSubmit2, gpu->queue, 1, &submit, fence);
}

static bool submit_recorded(vtr_gpu *gpu, bool draws_window) {
    const vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    const VkCommandBuffer both[] = {slot->uploads, slot->commands};
    const uint32_t upload_count = vtr_uploads_close(gpu);
    return VTR_VK(gpu, vkEndCommandBuffer, slot->commands) &&
           vtr_gpu_submit_commands(gpu, both + 1 - upload_count, 1 + upload_count, draws_window);
}

bool vtr_gpu_run_so_far(vtr_gpu *gpu) {
    const vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    return submit_recorded(gpu, false) &&
           VTR_VK(gpu, vkWaitForFences, gpu->device, 1, &slot->finished, true, UINT64_MAX) &&
           vtr_gpu_begin_commands(gpu, slot->commands);
}

bool vtr_gpu_submit(vtr_gpu *gpu) {
    vtr_frame_slot *slot = &gpu->slots[gpu->slot];
    slot->pending = submit_recorded(gpu, gpu->swapchain.is_acquired);
    slot->submission = ++gpu->submission_count;
    if (slot->pending && gpu->swapchain.is_acquired)
        vtr_swapchain_present(gpu);
    return vtr_gpu_ok(gpu);
}

bool vtr_gpu_wait(vtr_gpu *gpu) {
    return vtr_gpu_has_finished(gpu, UINT64_MAX, true);
}

uint64_t vtr_gpu_last_submission(const vtr_gpu *gpu) {
    return gpu->submission_count;
}

bool vtr_gpu_has_finished(vtr_gpu *gpu, uint64_t submission, bool waits) {
    for (uint32_t age = 1; age <= VTR_FRAMES_IN_FLIGHT; age++) {
        vtr_frame_slot *slot = &gpu->slots[(gpu->slot + age) % VTR_FRAMES_IN_FLIGHT];
        if (slot->submission > submission)
            break;
        if ((!waits && slot->pending && vkGetFenceStatus(gpu->device, slot->finished) == VK_NOT_READY) ||
            !finish(gpu, slot))
            return false;
    }
    const uint32_t complaints = atomic_load(&gpu->instance.complaints);
    return complaints == 0 ||
           vtr_fail(&gpu->status, VITRINE_ERROR_VALIDATION, "the validation layer complained %u times", complaints);
}

uint32_t vtr_gpu_frame_slot(const vtr_gpu *gpu) {
    return gpu->slot;
}

const vitrine_named_value *vtr_gpu_pass_times(const vtr_gpu *gpu, uint32_t *count) {
    *count = gpu->pass_ms_count;
    return gpu->pass_ms;
}
