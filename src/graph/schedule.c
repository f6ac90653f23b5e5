/* Which passes run, and from when to when each resource is needed. */
#include "graph/internal.h"

static bool outlives_frame(const vtr_resource *resource) {
    return resource->lifetime == VTR_KEPT || resource->lifetime == VTR_IMPORTED;
}

static bool replaces_content(const vtr_use *use) {
    return (use->kind == VTR_USE_COLOR || use->kind == VTR_USE_DEPTH) && use->load <= VTR_CLEAR;
}

void vtr_graph_drop_unused_passes(vtr_graph *graph) {
    vtr_resource *resources = graph->resources.items;
    for (uint32_t i = graph->passes.count; i-- > 0;) {
        vtr_pass *pass = graph->passes.items[i];
        for (const vtr_use *use = pass->first_use; use; use = use->next)
            pass->runs |= vtr_use_writes(use) && (outlives_frame(&resources[use->resource]) ||
                                                  (resources[use->resource].wanted_mips & vtr_use_mips(use)));
        for (const vtr_use *use = pass->first_use; use && pass->runs; use = use->next) {
            resources[use->resource].wanted_mips |= vtr_use_mips(use);
            if (replaces_content(use))
                resources[use->resource].wanted_mips &= ~vtr_use_mips(use);
        }
    }
}

void vtr_graph_find_lifetimes(vtr_graph *graph) {
    static const VkImageUsageFlags usages[] = {[VTR_USE_SAMPLED] = VK_IMAGE_USAGE_SAMPLED_BIT,
                                               [VTR_USE_STORAGE] = VK_IMAGE_USAGE_STORAGE_BIT,
                                               [VTR_USE_COLOR] = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                               [VTR_USE_DEPTH] = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
                                               [VTR_USE_COPY_FROM] = VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
                                               [VTR_USE_COPY_TO] = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    for (uint32_t i = 0; i < graph->resources.count; i++)
        graph->resources.items[i].first_pass = VTR_NONE;
    for (uint32_t i = 0; i < graph->passes.count; i++) {
        const vtr_pass *pass = graph->passes.items[i];
        for (const vtr_use *use = pass->first_use; use && pass->runs; use = use->next) {
            vtr_resource *resource = &graph->resources.items[use->resource];
            if (resource->first_pass == VTR_NONE && resource->lifetime == VTR_TRANSIENT && !vtr_use_writes(use))
                vtr_status_set(vtr_gpu_status(graph->gpu), VITRINE_ERROR_ARGUMENT,
                               "the pass '%s' reads '%s', which nothing has written", pass->name, resource->name);
            resource->first_pass = VTR_MIN(resource->first_pass, i);
            resource->last_pass = i;
            /* Always sampled, which the read-only layout asks for. */
            resource->desc.usage |= usages[use->kind] | VK_IMAGE_USAGE_SAMPLED_BIT;
        }
    }
}
