/* Uploads each texture once for each colour space that it is read in, with a mip chain filtered in that space. */
#include "render/device_scene/device_scene.h"

static vtr_gpu_image *upload(vtr_gpu *gpu, const vtr_bitmap *whole, bool is_srgb) {
    const uint32_t limit = vtr_gpu_can(gpu)->limits.maxImageDimension2D;
    vtr_gpu_image *image = NULL;
    vtr_bitmap level = *whole;
    for (uint32_t mip = 0; level.rgba8;) {
        /* Levels too large for the device are left out. */
        if (!image && level.width <= limit && level.height <= limit)
            image = vtr_gpu_image_create(
                gpu, "texture",
                (vtr_image_desc){.format = is_srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
                                 .width = level.width,
                                 .height = level.height,
                                 .mips = vtr_mip_count(level.width, level.height),
                                 .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT},
                VTR_MEMORY_TEXTURES);
        if (image)
            vtr_gpu_upload_mip(gpu, image, mip++, level.rgba8, 4);
        vtr_bitmap half = {0};
        if (vtr_gpu_ok(gpu) && (level.width > 1 || level.height > 1))
            vtr_bitmap_halve(&level, is_srgb, &half, vtr_gpu_status(gpu));
        if (level.rgba8 != whole->rgba8)
            free(level.rgba8);
        level = half;
    }
    return image;
}

vtr_gpu_image *vtr_device_texture_image(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot,
                                        bool is_srgb) {
    if (slot >= copy->textures.count)
        return NULL;
    vtr_gpu_image **image = &copy->textures.items[slot].images[is_srgb];
    if (!*image)
        *image = upload(copy->gpu, &scene->textures.items[slot].bitmap, is_srgb);
    return *image;
}

void vtr_sync_textures(vtr_device_scene *copy, const vitrine_scene *scene) {
    if (scene && !VTR_RESIZE(&copy->textures, VTR_POOL_END(&scene->textures)))
        (void)vtr_device_scene_fail_memory(copy);
    for (uint32_t i = 0; i < copy->textures.count; i++) {
        vtr_device_texture *texture = &copy->textures.items[i];
        const uint64_t revision = scene ? scene->textures.items[i].revision : 0;
        if (texture->revision != revision) {
            vtr_gpu_image_release(copy->gpu, texture->images[0]);
            vtr_gpu_image_release(copy->gpu, texture->images[1]);
            *texture = (vtr_device_texture){.revision = revision};
        }
    }
    if (!scene)
        VTR_FREE(&copy->textures);
}
