/* Keeps built pipelines in a file for each driver. It starts with a hash, since drivers trust what they are given. */
#include "base/file.h"
#include "base/text.h"
#include "gpu/internal.h"

enum { LARGEST_CACHE_BYTES = 64 << 20 }; /* One that has grown past this, over many versions, starts again. */

static vtr_bytes checked_content(vtr_bytes file) {
    uint64_t hash;
    if (file.size <= sizeof hash || file.size > LARGEST_CACHE_BYTES)
        return (vtr_bytes){0};
    memcpy(&hash, file.data, sizeof hash);
    const vtr_bytes content = {file.data + sizeof hash, file.size - sizeof hash};
    return hash == vtr_hash(VTR_HASH_START, content.data, content.size) ? content : (vtr_bytes){0};
}

void vtr_pipeline_cache_open(vtr_gpu *gpu, const char *folder) {
    const VkPhysicalDeviceProperties *device = &gpu->adapter.properties;
    vtr_text path = {0};
    vtr_text_add(&path, "%s/pipelines-%x-%x-%llx.bin", folder, device->vendorID, device->deviceID,
                 (unsigned long long)vtr_hash(VTR_HASH_START, device->pipelineCacheUUID, VK_UUID_SIZE));
    gpu->cache_path = path.data;
    vtr_bytes file = {0};
    if (path.failed)
        return;
    vtr_file_read(path.data, &file, &(vtr_status){0});
    const vtr_bytes content = checked_content(file);
    const VkPipelineCacheCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
                                            .initialDataSize = content.size,
                                            .pInitialData = content.data};
    if (vkCreatePipelineCache(gpu->device, &info, NULL, &gpu->pipeline_cache) != VK_SUCCESS)
        gpu->pipeline_cache = NULL;
    gpu->cached_bytes = content.size;
    vtr_bytes_free(&file);
}

void vtr_pipeline_cache_close(vtr_gpu *gpu) {
    size_t size = 0;
    const bool has_grown = gpu->pipeline_cache &&
                           vkGetPipelineCacheData(gpu->device, gpu->pipeline_cache, &size, NULL) == VK_SUCCESS &&
                           size > gpu->cached_bytes;
    uint8_t *content = has_grown ? malloc(size) : NULL;
    if (content && vkGetPipelineCacheData(gpu->device, gpu->pipeline_cache, &size, content) == VK_SUCCESS) {
        const uint64_t hash = vtr_hash(VTR_HASH_START, content, size);
        vtr_file_write(gpu->cache_path, (vtr_bytes[]){{(const uint8_t *)&hash, sizeof hash}, {content, size}}, 2,
                       &(vtr_status){0});
    }
    free(content);
    free(gpu->cache_path);
    vkDestroyPipelineCache(gpu->device, gpu->pipeline_cache, NULL);
}
