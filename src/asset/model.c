#include "asset/model.h"
#include "asset/limits.h"
#include "base/file.h"

void vtr_skin_free(vtr_skin *skin) {
    free(skin->joints);
    free(skin->joint_from_bind);
}

void vtr_model_free(vtr_model *model) {
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        free(model->nodes.items[i].name);
        free(model->nodes.items[i].weights);
    }
    for (uint32_t i = 0; i < model->skins.count; i++)
        vtr_skin_free(&model->skins.items[i]);
    for (uint32_t i = 0; i < model->variants.count; i++)
        free(model->variants.items[i]);
    for (uint32_t i = 0; i < model->meshes.count; i++)
        vtr_mesh_free(&model->meshes.items[i]);
    for (uint32_t i = 0; i < model->materials.count; i++)
        free(model->materials.items[i].name);
    for (uint32_t i = 0; i < model->images.count; i++) {
        free(model->images.items[i].name);
        vtr_bytes_free(&model->images.items[i].encoded);
        free(model->images.items[i].bitmap.rgba8);
    }
    for (uint32_t i = 0; i < model->cameras.count; i++)
        free(model->cameras.items[i].name);
    for (uint32_t i = 0; i < model->animations.count; i++)
        vtr_animation_free(&model->animations.items[i]);
    VTR_FREE(&model->skins);
    VTR_FREE(&model->variants);
    VTR_FREE(&model->nodes);
    VTR_FREE(&model->meshes);
    VTR_FREE(&model->materials);
    VTR_FREE(&model->images);
    VTR_FREE(&model->lights);
    VTR_FREE(&model->cameras);
    VTR_FREE(&model->animations);
}

bool vtr_model_check_pixel_count(const vtr_model *model, uint64_t more_pixels, vtr_status *status) {
    uint64_t pixels = more_pixels;
    for (uint32_t i = 0; i < model->images.count; i++) {
        const vtr_model_image *image = &model->images.items[i];
        pixels += (uint64_t)image->bitmap.width * image->bitmap.height + vtr_bitmap_count_pixels(image->encoded);
    }
    return pixels / 1000000 <= VTR_MAX_MEGAPIXELS ||
           vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the images hold %.0f megapixels in all; the limit is %d",
                    (double)pixels / 1e6, VTR_MAX_MEGAPIXELS);
}
