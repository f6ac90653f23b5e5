/* Which devices there are, whether each will do, and which is best. */
#include "base/number.h"
#include "gpu/internal.h"
#include <stdio.h>

enum { MAX_ADAPTERS = 32 };

static const struct {
    const char *name;
    int rank;
} kinds[] = {
    [VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU] = {"discrete", 4},
    [VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU] = {"integrated", 3},
    [VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU] = {"virtual", 2},
    [VK_PHYSICAL_DEVICE_TYPE_CPU] = {"cpu", 1},
    [VK_PHYSICAL_DEVICE_TYPE_OTHER] = {"other", 0},
};

static uint32_t kind_of(const vtr_adapter *adapter) {
    return adapter->properties.deviceType < VTR_COUNT(kinds) ? adapter->properties.deviceType
                                                             : VK_PHYSICAL_DEVICE_TYPE_OTHER;
}

static bool find_queue(vtr_adapter *adapter) {
    VkQueueFamilyProperties families[16];
    uint32_t count = VTR_COUNT(families);
    vkGetPhysicalDeviceQueueFamilyProperties(adapter->handle, &count, families);
    const VkQueueFlags wanted = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    for (uint32_t i = 0; i < count; i++) {
        if ((families[i].queueFlags & wanted) == wanted) {
            adapter->queue_family = i;
            adapter->timestamp_bits = families[i].timestampValidBits;
            return true;
        }
    }
    return false;
}

static const char *first_lack(vtr_adapter *adapter) {
    if (adapter->properties.apiVersion < VK_API_VERSION_1_3)
        return "its driver is older than Vulkan 1.3";
    VkPhysicalDeviceDriverProperties driver = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    vkGetPhysicalDeviceProperties2(
        adapter->handle,
        &(VkPhysicalDeviceProperties2){.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver});
    snprintf(adapter->driver, sizeof adapter->driver, "%s %s", driver.driverName, driver.driverInfo);
    adapter->quirks = vtr_quirks_of(driver.driverID, driver.driverInfo);
    VkPhysicalDeviceVulkan12Features newer = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &newer};
    vkGetPhysicalDeviceFeatures2(adapter->handle, &features);
    adapter->features = features.features;
    adapter->indirect_count = newer.drawIndirectCount;
    VkFormatProperties depth, floats;
    vkGetPhysicalDeviceFormatProperties(adapter->handle, VK_FORMAT_R32G32_SFLOAT, &floats);
    adapter->float32_blending = floats.optimalTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
    vkGetPhysicalDeviceFormatProperties(adapter->handle, VK_FORMAT_D32_SFLOAT, &depth);
    if (!find_queue(adapter))
        return "it has no queue for both graphics and compute";
    if (!newer.bufferDeviceAddress)
        return "it lacks buffer device addresses";
    if (!adapter->features.multiDrawIndirect)
        return "it lacks multi-draw indirect";
    if (!adapter->features.drawIndirectFirstInstance)
        return "its indirect draws cannot name an instance";
    if (!adapter->features.fullDrawIndexUint32)
        return "it lacks full 32-bit indices";
    if (!adapter->features.fragmentStoresAndAtomics)
        return "its fragment shaders cannot write to buffers";
    if (!adapter->features.independentBlend)
        return "it cannot blend targets independently";
    if (!(depth.optimalTilingFeatures & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT))
        return "it lacks float depth";
    return vtr_limits_lack(&adapter->properties.limits);
}

static bool can_present(const vtr_adapter *adapter, VkSurfaceKHR surface) {
    VkBool32 supported = false;
    return vkGetPhysicalDeviceSurfaceSupportKHR(adapter->handle, adapter->queue_family, surface, &supported) ==
               VK_SUCCESS &&
           supported;
}

typedef struct {
    vtr_adapter items[MAX_ADAPTERS];
    uint32_t count, best;
} adapter_list;

static bool list_adapters(const vtr_instance *instance, adapter_list *list, vtr_status *status) {
    VkPhysicalDevice handles[MAX_ADAPTERS];
    list->count = MAX_ADAPTERS;
    list->best = VTR_NONE;
    const VkResult result = vkEnumeratePhysicalDevices(instance->handle, &list->count, handles);
    if (result == VK_ERROR_INITIALIZATION_FAILED || list->count == 0)
        return vtr_fail(status, VITRINE_ERROR_DEVICE,
                        "there is no Vulkan device; on Debian, install mesa-vulkan-drivers, which needs no GPU");
    if (!vtr_vk_check(status, result, "vkEnumeratePhysicalDevices"))
        return false;
    for (uint32_t i = 0; i < list->count; i++) {
        vtr_adapter *adapter = &list->items[i];
        *adapter = (vtr_adapter){.handle = handles[i]};
        vkGetPhysicalDeviceProperties(handles[i], &adapter->properties);
        adapter->unusable = first_lack(adapter);
        if (!adapter->unusable && instance->surface && !can_present(adapter, instance->surface))
            adapter->unusable = "it cannot draw into this window";
        if (!adapter->unusable &&
            (list->best == VTR_NONE || kinds[kind_of(adapter)].rank > kinds[kind_of(&list->items[list->best])].rank))
            list->best = i;
    }
    return true;
}

bool vtr_adapter_choose(const vtr_instance *instance, const char *wanted, vtr_adapter *adapter, vtr_status *status) {
    adapter_list list;
    if (!list_adapters(instance, &list, status))
        return false;
    uint32_t index = list.best == VTR_NONE ? 0 : list.best;
    if (wanted && !vtr_parse_index(wanted, &index))
        for (index = 0; index < list.count && !strcasestr(list.items[index].properties.deviceName, wanted);)
            index++;
    if (index >= list.count)
        return vtr_fail(status, VITRINE_ERROR_DEVICE, "there is no device '%s' among the %u found",
                        wanted ? wanted : "", list.count);
    *adapter = list.items[index];
    return !adapter->unusable || vtr_fail(status, VITRINE_ERROR_DEVICE, "%s cannot be used: %s",
                                          adapter->properties.deviceName, adapter->unusable);
}

bool vtr_gpu_list(void (*each)(void *user, const vitrine_device_info *device), void *user, vtr_status *status) {
    vtr_instance instance = {0};
    adapter_list list;
    const bool ok = vtr_instance_create(&instance, false, NULL, status) && list_adapters(&instance, &list, status);
    for (uint32_t i = 0; ok && i < list.count; i++) {
        const vtr_adapter *adapter = &list.items[i];
        each(user, &(vitrine_device_info){.struct_size = sizeof(vitrine_device_info),
                                          .index = i,
                                          .chosen = i == list.best,
                                          .name = adapter->properties.deviceName,
                                          .kind = kinds[kind_of(adapter)].name,
                                          .driver = adapter->driver,
                                          .unusable = adapter->unusable});
    }
    vtr_instance_destroy(&instance);
    return ok;
}
