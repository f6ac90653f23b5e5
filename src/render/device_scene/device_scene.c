#include "render/device_scene/device_scene.h"

void vtr_device_scene_clear(vtr_device_scene *copy) {
    vtr_sync_meshes(copy, NULL);
    vtr_sync_textures(copy, NULL);
    vtr_sync_materials(copy, NULL);
    vtr_gpu_buffer_release(copy->gpu, copy->instance_buffer);
    vtr_gpu_buffer_release(copy->gpu, copy->batch_buffer);
    vtr_release_poses(copy);
    free(copy->instances.items);
    free(copy->sources.items);
    free(copy->batches.items);
    free(copy->splat_fields.items);
    free(copy->entities.items);
    free(copy->entity_instances.items);
    free(copy->moving.items);
    free(copy->written.items);
    vtr_identity_release(copy->identity);
    *copy = (vtr_device_scene){.gpu = copy->gpu, .version = copy->version + 1};
}

void vtr_device_scene_sync(vtr_device_scene *copy, const vitrine_scene *scene) {
    if (copy->identity != scene->identity) {
        vtr_device_scene_clear(copy);
        copy->identity = vtr_identity_hold(scene->identity);
    }
    copy->sync_count++;
    if (copy->content_revision != scene->content_revision) {
        copy->content_revision = scene->content_revision;
        copy->version++;
        vtr_sync_meshes(copy, scene);
        vtr_sync_textures(copy, scene);
        vtr_sync_materials(copy, scene);
    }
    if (vtr_gpu_ok(copy->gpu))
        vtr_sync_instances(copy, scene);
}

bool vtr_device_scene_fit(vtr_device_scene *copy, vtr_gpu_buffer **buffer, const char *name, uint64_t size) {
    if (*buffer && (*buffer)->size >= size)
        return false;
    const uint64_t room_to_grow = *buffer ? size / 2 : 0;
    vtr_gpu_buffer_release(copy->gpu, *buffer);
    *buffer = vtr_gpu_buffer_create(copy->gpu, name, size + room_to_grow, VTR_ON_DEVICE, VTR_MEMORY_SCENE);
    return true;
}
