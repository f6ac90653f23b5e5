/* Uploads each texture once for each way that it is read, with a mip chain filtered for that. */
#include "render/device_scene/device_scene.h"

static vtr_gpu_image *upload(vtr_gpu *gpu, const vtr_bitmap *whole, vtr_mip_recipe recipe) {
    const uint32_t limit = vtr_gpu_can(gpu)->limits.maxImageDimension2D;
    const bool is_srgb = vtr_mips_are_srgb(recipe);
    vtr_gpu_image *image = NULL;
    vtr_bitmap level = {0};
    if (!vtr_mips_first(whole, recipe, &level, vtr_gpu_status(gpu)))
        return NULL;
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
            vtr_mips_next(&level, recipe, &half, vtr_gpu_status(gpu));
        if (level.rgba8 != whole->rgba8)
            free(level.rgba8);
        level = half;
        if (recipe.kind == VTR_MIPS_OF_CUTOUT)
            recipe.kind = VTR_MIPS_OF_BLENDED; /* Alpha is a share of texels from here on. */
    }
    return image;
}

vtr_gpu_image *vtr_device_texture_image(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot,
                                        vtr_mip_recipe recipe) {
    if (slot >= copy->textures.count || !scene->textures.items[slot].bitmap.rgba8)
        return NULL;
    vtr_device_texture *texture = &copy->textures.items[slot];
    for (uint32_t i = 0; i < texture->chains.count; i++) {
        const vtr_texture_mips *chain = &texture->chains.items[i];
        if (chain->recipe.kind == recipe.kind && chain->recipe.cutoff == recipe.cutoff)
            return chain->image;
    }
    vtr_texture_mips *chain = VTR_PUSH(&texture->chains);
    if (!chain) {
        (void)vtr_device_scene_fail_memory(copy);
        return NULL;
    }
    *chain =
        (vtr_texture_mips){.recipe = recipe, .image = upload(copy->gpu, &scene->textures.items[slot].bitmap, recipe)};
    return chain->image;
}

float vtr_device_texture_least_alpha(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot) {
    if (slot >= copy->textures.count)
        return 1;
    vtr_device_texture *texture = &copy->textures.items[slot];
    if (!texture->knows_alpha)
        texture->least_alpha = vtr_bitmap_least_alpha(&scene->textures.items[slot].bitmap);
    texture->knows_alpha = true;
    return (float)texture->least_alpha / 255;
}

static bool is_base_color(const vtr_device_scene *copy, const vtr_gpu_image *image) {
    for (uint32_t i = 0; i < copy->materials.count; i++)
        if (copy->materials.items[i].images[VTR_SLOT_BASE_COLOR] == image)
            return true;
    return false;
}

void vtr_release_unused_cutouts(vtr_device_scene *copy, uint32_t slot) {
    if (slot >= copy->textures.count)
        return;
    vtr_device_texture *texture = &copy->textures.items[slot];
    for (uint32_t i = texture->chains.count; i-- > 0;) {
        vtr_texture_mips *chain = &texture->chains.items[i];
        if (chain->recipe.kind == VTR_MIPS_OF_CUTOUT && !is_base_color(copy, chain->image)) {
            vtr_gpu_image_release(copy->gpu, chain->image);
            *chain = texture->chains.items[--texture->chains.count];
        }
    }
}

void vtr_sync_textures(vtr_device_scene *copy, const vitrine_scene *scene) {
    if (scene && !VTR_RESIZE(&copy->textures, VTR_POOL_END(&scene->textures)))
        (void)vtr_device_scene_fail_memory(copy);
    for (uint32_t i = 0; i < copy->textures.count; i++) {
        vtr_device_texture *texture = &copy->textures.items[i];
        const uint64_t revision = scene ? scene->textures.items[i].revision : 0;
        if (texture->revision != revision || !scene) {
            for (uint32_t k = 0; k < texture->chains.count; k++)
                vtr_gpu_image_release(copy->gpu, texture->chains.items[k].image);
            free(texture->chains.items);
            *texture = (vtr_device_texture){.revision = revision};
        }
    }
    if (!scene)
        VTR_FREE(&copy->textures);
}
