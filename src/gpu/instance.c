/* The Vulkan instance, with validation and debug names. */
#include "gpu/internal.h"

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

bool vtr_vk_check(vtr_status *status, VkResult result, const char *call) {
    if (result >= VK_SUCCESS)
        return true;
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY)
        return vtr_fail(status, VITRINE_ERROR_MEMORY, "out of %s memory in %s",
                        result == VK_ERROR_OUT_OF_HOST_MEMORY ? "host" : "device", call);
    if (result == VK_ERROR_DEVICE_LOST)
        return vtr_fail(status, VITRINE_ERROR_DEVICE, "the device was lost in %s", call);
    return vtr_fail(status, VITRINE_ERROR_DEVICE, "%s failed with VkResult %d", call, result);
}

static VkBool32 on_complaint(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                             const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    (void)severity, (void)types;
    vtr_instance *instance = user;
    atomic_fetch_add(&instance->complaints, 1);
    vtr_warn(&instance->warnings, "%s", data->pMessage);
    return VK_FALSE;
}

static bool offers_extension(const char *name) {
    VkExtensionProperties offered[128];
    uint32_t count = VTR_COUNT(offered);
    if (vkEnumerateInstanceExtensionProperties(NULL, &count, offered) < VK_SUCCESS)
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(offered[i].extensionName, name) == 0)
            return true;
    return false;
}

#define LOOK_UP(instance, function) ((PFN_##function)vkGetInstanceProcAddr((instance)->handle, #function))

static bool listen_to_validation(vtr_instance *instance, vtr_status *status) {
    const VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_complaint,
        .pUserData = instance};
    return vtr_vk_check(
        status, LOOK_UP(instance, vkCreateDebugUtilsMessengerEXT)(instance->handle, &info, NULL, &instance->messenger),
        "vkCreateDebugUtilsMessengerEXT");
}

static bool create_surface(vtr_instance *instance, const vitrine_window_desc *window, vtr_status *status) {
    const uint64_t surface = window->create_surface(window->user, instance->handle);
    memcpy(&instance->surface, &surface, sizeof surface);
    return surface || vtr_fail(status, VITRINE_ERROR_DEVICE, "the window gave no Vulkan surface");
}

bool vtr_instance_create(vtr_instance *instance, bool validate, const vitrine_window_desc *window, vtr_status *status) {
    const bool debug_utils = validate || offers_extension(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    const char *extensions[2 + VTR_MAX_WINDOW_EXTENSIONS] = {VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                                             VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
    uint32_t extension_count = (uint32_t)debug_utils + validate;
    for (uint32_t i = 0; window && i < window->extension_count; i++)
        extensions[extension_count++] = window->extensions[i];
    const VkValidationFeaturesEXT features = {.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                              .enabledValidationFeatureCount = 1,
                                              .pEnabledValidationFeatures = &(VkValidationFeatureEnableEXT){
                                                  VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT}};
    const VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                       .pNext = validate ? &features : NULL,
                                       .pApplicationInfo =
                                           &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                                .pEngineName = "Vitrine",
                                                                .apiVersion = VK_API_VERSION_1_3},
                                       .enabledLayerCount = validate,
                                       .ppEnabledLayerNames = &(const char *){VALIDATION_LAYER},
                                       .enabledExtensionCount = extension_count,
                                       .ppEnabledExtensionNames = extensions};
    const VkResult result = vkCreateInstance(&info, NULL, &instance->handle);
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        return vtr_fail(status, VITRINE_ERROR_VALIDATION,
                        "the validation layer is missing; on Debian, install vulkan-validationlayers");
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        return vtr_fail(status, VITRINE_ERROR_DEVICE,
                        "there is no Vulkan driver; on Debian, install mesa-vulkan-drivers, which needs no GPU");
    if (!vtr_vk_check(status, result, "vkCreateInstance"))
        return false;
    if (debug_utils) {
        instance->name_object = LOOK_UP(instance, vkSetDebugUtilsObjectNameEXT);
        instance->begin_label = LOOK_UP(instance, vkCmdBeginDebugUtilsLabelEXT);
        instance->end_label = LOOK_UP(instance, vkCmdEndDebugUtilsLabelEXT);
    }
    return (!validate || listen_to_validation(instance, status)) &&
           (!window || create_surface(instance, window, status));
}

void vtr_instance_destroy(vtr_instance *instance) {
    if (instance->surface)
        vkDestroySurfaceKHR(instance->handle, instance->surface, NULL);
    if (instance->messenger)
        LOOK_UP(instance, vkDestroyDebugUtilsMessengerEXT)(instance->handle, instance->messenger, NULL);
    vkDestroyInstance(instance->handle, NULL);
}

void vtr_gpu_name(vtr_gpu *gpu, VkObjectType type, const void *handle, const char *name) {
    const VkDebugUtilsObjectNameInfoEXT info = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                                .objectType = type,
                                                .objectHandle = (uintptr_t)handle,
                                                .pObjectName = name};
    if (handle && gpu->instance.name_object)
        gpu->instance.name_object(gpu->device, &info);
}
