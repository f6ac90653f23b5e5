/* How many descriptors a shader stage may have. A device must offer this many, and no shader may declare more, so what
 * runs on one driver fits the others. Only sampled images and storage buffers pass Vulkan's own minimums. */
#include "gpu/internal.h"

#define OF_TYPE(type) (1u << VK_DESCRIPTOR_TYPE_##type)
#define LIMIT(field, count, what, types)                                                                               \
    {                                                                                                                  \
        offsetof(VkPhysicalDeviceLimits, field), count, types, what,                                                   \
            "it offers a shader fewer than " #count " " what " (" #field ")"                                           \
    }

static const struct {
    size_t offset;
    uint32_t count, types;
    const char *what, *lack;
} budgets[] = {
    LIMIT(maxPerStageDescriptorSamplers, 16, "samplers", OF_TYPE(SAMPLER) | OF_TYPE(COMBINED_IMAGE_SAMPLER)),
    LIMIT(maxPerStageDescriptorSampledImages, 32, "sampled images",
          OF_TYPE(SAMPLED_IMAGE) | OF_TYPE(COMBINED_IMAGE_SAMPLER)),
    LIMIT(maxPerStageDescriptorStorageImages, 4, "storage images", OF_TYPE(STORAGE_IMAGE)),
    LIMIT(maxPerStageDescriptorUniformBuffers, 12, "uniform buffers", OF_TYPE(UNIFORM_BUFFER)),
    LIMIT(maxPerStageDescriptorStorageBuffers, 8, "storage buffers", OF_TYPE(STORAGE_BUFFER)),
};

const char *vtr_limits_lack(const VkPhysicalDeviceLimits *limits) {
    for (size_t i = 0; i < VTR_COUNT(budgets); i++) {
        uint32_t offered;
        memcpy(&offered, (const char *)limits + budgets[i].offset, sizeof offered);
        if (offered < budgets[i].count)
            return budgets[i].lack;
    }
    return NULL;
}

bool vtr_limits_admit(const char *shader_name, const vtr_binding bindings[VTR_MAX_BINDINGS], vtr_status *status) {
    for (size_t i = 0; i < VTR_COUNT(budgets); i++) {
        uint32_t declared = 0;
        for (const vtr_binding *binding = bindings; binding < bindings + VTR_MAX_BINDINGS; binding++)
            if (budgets[i].types & 1u << binding->type)
                declared += binding->count;
        if (declared > budgets[i].count)
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "%s declares %u %s, and a shader may have %u",
                            shader_name, declared, budgets[i].what, budgets[i].count);
    }
    return true;
}
