/* The logical device's lifetime. */
#include "gpu/internal.h"

static bool create_device(vtr_gpu *gpu) {
    const VkPhysicalDeviceFeatures *offered = &gpu->adapter.features;
    VkPhysicalDeviceVulkan13Features features_1_3 = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                     .dynamicRendering = true,
                                                     .synchronization2 = true,
                                                     .maintenance4 = true,
                                                     .shaderDemoteToHelperInvocation = true,
                                                     .shaderTerminateInvocation = true};
    const VkPhysicalDeviceVulkan12Features features_1_2 = {.sType =
                                                               VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                                           .pNext = &features_1_3,
                                                           .bufferDeviceAddress = true,
                                                           .drawIndirectCount = gpu->adapter.indirect_count};
    const VkPhysicalDeviceFeatures features = {.multiDrawIndirect = true,
                                               .drawIndirectFirstInstance = true,
                                               .fullDrawIndexUint32 = true,
                                               .independentBlend = true,
                                               .fragmentStoresAndAtomics = true,
                                               .shaderStorageImageExtendedFormats =
                                                   offered->shaderStorageImageExtendedFormats,
                                               .samplerAnisotropy = offered->samplerAnisotropy,
                                               .tessellationShader = offered->tessellationShader,
                                               .fillModeNonSolid = offered->fillModeNonSolid,
                                               .largePoints = offered->largePoints};
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gpu->adapter.queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = &features_1_2,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = gpu->abilities.presents,
                                     .ppEnabledExtensionNames = &(const char *){VK_KHR_SWAPCHAIN_EXTENSION_NAME},
                                     .pEnabledFeatures = &features};
    if (!VTR_VK(gpu, vkCreateDevice, gpu->adapter.handle, &info, NULL, &gpu->device))
        return false;
    vkGetDeviceQueue(gpu->device, gpu->adapter.queue_family, 0, &gpu->queue);
    vkGetPhysicalDeviceMemoryProperties(gpu->adapter.handle, &gpu->memory_types);
    return true;
}

static void note_abilities(vtr_gpu *gpu) {
    const vtr_adapter *adapter = &gpu->adapter;
    gpu->abilities = (vtr_gpu_abilities){.limits = adapter->properties.limits,
                                         .is_cpu = adapter->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU,
                                         .quirks = adapter->quirks,
                                         .indirect_count = adapter->indirect_count,
                                         .tessellation = adapter->features.tessellationShader,
                                         .anisotropy = adapter->features.samplerAnisotropy,
                                         .wireframe = adapter->features.fillModeNonSolid,
                                         .large_points = adapter->features.largePoints,
                                         .float32_blending = adapter->float32_blending,
                                         .presents = gpu->instance.surface != NULL,
                                         .timestamps = adapter->timestamp_bits > 0};
    memcpy(gpu->abilities.name, adapter->properties.deviceName, sizeof gpu->abilities.name);
}

bool vtr_gpu_create(const vitrine_renderer_desc *desc, vtr_gpu **out, vtr_status *status) {
    vtr_gpu *gpu = VTR_NEW(vtr_gpu, 1);
    if (!gpu)
        return vtr_fail_memory(status);
    gpu->instance.warnings = (vtr_warnings){desc->on_warning, desc->user};
    if (vtr_instance_create(&gpu->instance, desc->flags & VITRINE_RENDERER_VALIDATE, desc->window, &gpu->status) &&
        vtr_adapter_choose(&gpu->instance, desc->device, &gpu->adapter, &gpu->status)) {
        note_abilities(gpu);
        gpu->maps_device_memory = !(desc->flags & VITRINE_RENDERER_UNMAPPED_MEMORY) &&
                                  gpu->adapter.properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
        if (create_device(gpu) && vtr_frames_create(gpu)) {
            if (desc->cache_folder)
                vtr_pipeline_cache_open(gpu, desc->cache_folder);
            *out = gpu;
            return true;
        }
    }
    *status = gpu->status;
    vtr_gpu_destroy(gpu);
    return false;
}

void vtr_gpu_destroy(vtr_gpu *gpu) {
    if (gpu->device) {
        vkDeviceWaitIdle(gpu->device);
        vtr_swapchain_destroy(gpu);
        vtr_frames_destroy(gpu);
        vtr_pipelines_destroy(gpu);
        vtr_pipeline_cache_close(gpu);
        for (uint32_t i = 0; i < gpu->samplers.count; i++)
            vkDestroySampler(gpu->device, gpu->samplers.items[i].handle, NULL);
        for (uint32_t i = 0; i < VTR_IMAGE_KIND_COUNT; i++)
            vtr_garbage_free_now(gpu, (vtr_garbage){.image = gpu->placeholder_images[i]});
        vtr_garbage_free_now(gpu, (vtr_garbage){.buffer = gpu->placeholder_buffer});
        vtr_memory_shut_down(gpu);
        vkDestroyDevice(gpu->device, NULL);
    }
    vtr_instance_destroy(&gpu->instance);
    free(gpu->samplers.items);
    free(gpu->shader_folder);
    free(gpu);
}

const vtr_gpu_abilities *vtr_gpu_can(const vtr_gpu *gpu) {
    return &gpu->abilities;
}

vtr_status *vtr_gpu_status(vtr_gpu *gpu) {
    return &gpu->status;
}
