/* The window's images. The swapchain is made again whenever the window, the wishes or the system ask for it. */
#include "gpu/internal.h"

static void release_images(vtr_gpu *gpu) {
    vtr_swapchain *chain = &gpu->swapchain;
    for (uint32_t i = 0; i < chain->image_count; i++) {
        for (uint32_t k = 0; k < chain->images[i].views.count; k++)
            vkDestroyImageView(gpu->device, chain->images[i].views.items[k].handle, NULL);
        free(chain->images[i].views.items);
        vkDestroySemaphore(gpu->device, chain->drawn[i], NULL);
        chain->drawn[i] = NULL;
    }
    chain->image_count = 0;
}

void vtr_swapchain_destroy(vtr_gpu *gpu) {
    release_images(gpu);
    for (uint32_t i = 0; i < VTR_FRAMES_IN_FLIGHT; i++)
        vkDestroySemaphore(gpu->device, gpu->swapchain.available[i], NULL);
    if (gpu->swapchain.handle)
        vkDestroySwapchainKHR(gpu->device, gpu->swapchain.handle, NULL);
}

static bool create_semaphore(vtr_gpu *gpu, VkSemaphore *semaphore, const char *name) {
    if (!VTR_VK(gpu, vkCreateSemaphore, gpu->device,
                &(VkSemaphoreCreateInfo){.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO}, NULL, semaphore))
        return false;
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_SEMAPHORE, *semaphore, name);
    return true;
}

static bool choose_format(vtr_gpu *gpu, bool prefers_srgb, VkSurfaceFormatKHR *best) {
    VkSurfaceFormatKHR formats[128];
    uint32_t count = VTR_COUNT(formats), best_score = 0;
    if (!VTR_VK(gpu, vkGetPhysicalDeviceSurfaceFormatsKHR, gpu->adapter.handle, gpu->instance.surface, &count, formats))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const bool plain =
            formats[i].format == VK_FORMAT_B8G8R8A8_UNORM || formats[i].format == VK_FORMAT_R8G8B8A8_UNORM;
        const bool srgb = vtr_format_is_srgb(formats[i].format);
        const uint32_t score = formats[i].colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR
                                   ? 0
                                   : 1u + (plain || srgb) + (prefers_srgb ? srgb : plain);
        if (score > best_score) {
            *best = formats[i];
            best_score = score;
        }
    }
    return best_score > 0 || vtr_fail(&gpu->status, VITRINE_ERROR_DEVICE, "the window offers no sRGB colour space");
}

static VkPresentModeKHR choose_mode(vtr_gpu *gpu, bool vsync) {
    VkPresentModeKHR modes[16], best = VK_PRESENT_MODE_FIFO_KHR;
    uint32_t count = VTR_COUNT(modes);
    if (vsync || !VTR_VK(gpu, vkGetPhysicalDeviceSurfacePresentModesKHR, gpu->adapter.handle, gpu->instance.surface,
                         &count, modes))
        return best;
    for (uint32_t i = 0; i < count; i++)
        if (modes[i] == VK_PRESENT_MODE_MAILBOX_KHR ||
            (modes[i] == VK_PRESENT_MODE_IMMEDIATE_KHR && best == VK_PRESENT_MODE_FIFO_KHR))
            best = modes[i];
    return best;
}

static bool adopt_images(vtr_gpu *gpu, const VkSwapchainCreateInfoKHR *info) {
    vtr_swapchain *chain = &gpu->swapchain;
    VkImage handles[VTR_MAX_SWAPCHAIN_IMAGES];
    uint32_t count = 0;
    if (!VTR_VK(gpu, vkGetSwapchainImagesKHR, gpu->device, chain->handle, &count, NULL) ||
        !(count <= VTR_COUNT(handles) ||
          vtr_fail(&gpu->status, VITRINE_ERROR_UNSUPPORTED, "the window has %u images", count)) ||
        !VTR_VK(gpu, vkGetSwapchainImagesKHR, gpu->device, chain->handle, &count, handles))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        chain->images[chain->image_count++] =
            (vtr_gpu_image){.handle = handles[i],
                            .desc = {info->imageFormat, info->imageExtent.width, info->imageExtent.height, .mips = 1}};
        vtr_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, handles[i], "window");
        if (!create_semaphore(gpu, &chain->drawn[i], "window drawn"))
            return false;
    }
    return true;
}

/* False also when the window has no area. */
static bool rebuild(vtr_gpu *gpu, vtr_window_wishes wishes) {
    vtr_swapchain *chain = &gpu->swapchain;
    VkSurfaceCapabilitiesKHR can;
    VkSurfaceFormatKHR format = {0};
    if (!choose_format(gpu, wishes.flags & VITRINE_PRESENT_SRGB_SURFACE, &format) ||
        !VTR_VK(gpu, vkDeviceWaitIdle, gpu->device) ||
        !VTR_VK(gpu, vkGetPhysicalDeviceSurfaceCapabilitiesKHR, gpu->adapter.handle, gpu->instance.surface, &can))
        return false;
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = gpu->instance.surface,
        .minImageCount = VTR_CLAMP(3u, can.minImageCount, can.maxImageCount ? can.maxImageCount : UINT32_MAX),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = {VTR_CLAMP(wishes.width, can.minImageExtent.width, can.maxImageExtent.width),
                        VTR_CLAMP(wishes.height, can.minImageExtent.height, can.maxImageExtent.height)},
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = can.currentTransform,
        /* The lowest bit, which is "opaque" wherever that is offered. */
        .compositeAlpha = can.supportedCompositeAlpha & -can.supportedCompositeAlpha,
        .presentMode = choose_mode(gpu, !(wishes.flags & VITRINE_PRESENT_NO_VSYNC)),
        .clipped = true,
        .oldSwapchain = chain->handle};
    if (info.imageExtent.width == 0 || info.imageExtent.height == 0)
        return false;
    release_images(gpu);
    chain->handle = NULL;
    const bool created = VTR_VK(gpu, vkCreateSwapchainKHR, gpu->device, &info, NULL, &chain->handle);
    vkDestroySwapchainKHR(gpu->device, info.oldSwapchain, NULL);
    chain->wishes = wishes;
    chain->is_stale = false;
    return created && adopt_images(gpu, &info);
}

static bool check_fit(vtr_gpu *gpu, VkResult result, const char *call) {
    gpu->swapchain.is_stale |= result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR;
    return result != VK_ERROR_OUT_OF_DATE_KHR && vtr_vk_check(&gpu->status, result, call);
}

vtr_gpu_image *vtr_gpu_acquire(vtr_gpu *gpu, vtr_window_wishes wishes) {
    vtr_swapchain *chain = &gpu->swapchain;
    VkSemaphore *available = &chain->available[gpu->slot];
    if (wishes.width == 0 || wishes.height == 0 ||
        (!*available && !create_semaphore(gpu, available, "window available")))
        return NULL;
    /* A window that changes again between the two tries loses one frame. */
    for (int attempt = 0; attempt < 2 && vtr_gpu_ok(gpu); attempt++) {
        if ((!chain->handle || chain->is_stale || memcmp(&wishes, &chain->wishes, sizeof wishes) != 0) &&
            !rebuild(gpu, wishes))
            return NULL;
        chain->is_acquired = check_fit(
            gpu, vkAcquireNextImageKHR(gpu->device, chain->handle, UINT64_MAX, *available, NULL, &chain->index),
            "vkAcquireNextImageKHR");
        if (chain->is_acquired)
            return &chain->images[chain->index];
    }
    return NULL;
}

void vtr_swapchain_present(vtr_gpu *gpu) {
    vtr_swapchain *chain = &gpu->swapchain;
    const VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                   .waitSemaphoreCount = 1,
                                   .pWaitSemaphores = &chain->drawn[chain->index],
                                   .swapchainCount = 1,
                                   .pSwapchains = &chain->handle,
                                   .pImageIndices = &chain->index};
    chain->is_acquired = false;
    check_fit(gpu, vkQueuePresentKHR(gpu->queue, &info), "vkQueuePresentKHR");
}
