/* The scene's lifetime, and the content that entities share. */
#include "scene/scene.h"

bool vtr_scene_create(vitrine_scene **out, vtr_status *status) {
    vitrine_scene *scene = VTR_NEW(vitrine_scene, 1);
    if (!scene || !(scene->identity = VTR_NEW(vtr_identity, 1))) {
        free(scene);
        return vtr_fail_memory(status);
    }
    vtr_identity_hold(scene->identity);
    vtr_settings_init(&scene->settings);
    scene->shown_variant = VTR_NONE;
    vtr_scene_touch_structure(scene);
    vtr_scene_touch_content(scene);
    *out = scene;
    return true;
}

void vtr_scene_destroy(vitrine_scene *scene) {
    /* Removal zeroes a slot, so vacant ones need no test. */
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        vtr_entity_free(&scene->entities.items[i]);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->meshes); i++)
        vtr_mesh_free(&scene->meshes.items[i].data);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->materials); i++)
        free(scene->materials.items[i].data.name);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->textures); i++)
        free(scene->textures.items[i].bitmap.rgba8);
    for (uint32_t i = 0; i < scene->cameras.count; i++)
        free(scene->cameras.items[i].data.name);
    for (uint32_t i = 0; i < scene->animations.count; i++)
        vtr_animation_free(&scene->animations.items[i]);
    for (uint32_t i = 0; i < scene->skins.count; i++) {
        vtr_skin_free(&scene->skins.items[i].data);
        free(scene->skins.items[i].generations);
        free(scene->skins.items[i].mesh_from_bind);
    }
    for (uint32_t i = 0; i < scene->deformers.count; i++)
        free(scene->deformers.items[i].weights);
    for (uint32_t i = 0; i < scene->variants.count; i++)
        free(scene->variants.items[i]);
    VTR_FREE(&scene->skins);
    VTR_FREE(&scene->deformers);
    VTR_FREE(&scene->variants);
    VTR_POOL_FREE(&scene->entities);
    VTR_POOL_FREE(&scene->meshes);
    VTR_POOL_FREE(&scene->materials);
    VTR_POOL_FREE(&scene->textures);
    VTR_FREE(&scene->lights);
    VTR_FREE(&scene->cameras);
    VTR_FREE(&scene->animations);
    VTR_FREE(&scene->moves);
    VTR_FREE(&scene->dirty);
    VTR_FREE(&scene->mobile);
    free(scene->given_environment.rgb);
    vtr_nature_free(&scene->nature);
    vtr_climate_free(&scene->climate);
    vtr_scene_source_free(&scene->source);
    vtr_settings_free(&scene->settings);
    vtr_identity_release(scene->identity);
    free(scene);
}

vtr_identity *vtr_identity_hold(vtr_identity *identity) {
    atomic_fetch_add(&identity->holders, 1);
    return identity;
}

void vtr_identity_release(vtr_identity *identity) {
    if (identity && atomic_fetch_sub(&identity->holders, 1) == 1)
        free(identity);
}

uint32_t vtr_scene_add_mesh(vitrine_scene *scene, vtr_mesh mesh) {
    const uint32_t slot = vtr_slots_take(&scene->meshes.slots);
    scene->meshes.items[slot] = (vtr_scene_mesh){.data = mesh, .revision = vtr_scene_touch_content(scene)};
    return slot;
}

uint32_t vtr_scene_add_material(vitrine_scene *scene, const vtr_material *material) {
    const uint32_t slot = vtr_slots_take(&scene->materials.slots);
    scene->materials.items[slot] = (vtr_scene_material){.data = *material, .revision = vtr_scene_touch_content(scene)};
    return slot;
}

uint32_t vtr_scene_add_texture(vitrine_scene *scene, vtr_bitmap bitmap) {
    const uint32_t slot = vtr_slots_take(&scene->textures.slots);
    scene->textures.items[slot] = (vtr_scene_texture){.bitmap = bitmap, .revision = vtr_scene_touch_content(scene)};
    return slot;
}

static void forget(uint32_t *reference, uint32_t slot) {
    if (*reference == slot)
        *reference = VTR_NONE;
}

void vtr_scene_remove_mesh(vitrine_scene *scene, uint32_t slot) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        forget(&scene->entities.items[i].mesh, slot);
    vtr_mesh_free(&scene->meshes.items[slot].data);
    scene->meshes.items[slot] = (vtr_scene_mesh){0};
    vtr_slots_release(&scene->meshes.slots, slot);
    vtr_scene_touch_content(scene);
    vtr_scene_touch_structure(scene);
}

void vtr_scene_remove_material(vitrine_scene *scene, uint32_t slot) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        forget(&scene->entities.items[i].material, slot);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->meshes); i++) {
        for (uint32_t k = 0; k < scene->meshes.items[i].data.primitives.count; k++) {
            vtr_primitive *primitive = &scene->meshes.items[i].data.primitives.items[k];
            forget(&primitive->material, slot);
            for (uint32_t c = 0; c < primitive->variants.count; c++)
                forget(&primitive->variants.items[c].material, slot);
        }
    }
    free(scene->materials.items[slot].data.name);
    scene->materials.items[slot] = (vtr_scene_material){0};
    vtr_slots_release(&scene->materials.slots, slot);
    vtr_scene_touch_content(scene);
    vtr_scene_touch_structure(scene);
}

void vtr_scene_remove_texture(vitrine_scene *scene, uint32_t slot) {
    const uint64_t revision = vtr_scene_touch_content(scene);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->materials); i++) {
        vtr_scene_material *material = &scene->materials.items[i];
        for (uint32_t k = 0; VTR_POOL_LIVE(&scene->materials, i) && k < VTR_SLOT_COUNT; k++) {
            if (material->data.textures[k].image == slot) {
                material->data.textures[k].image = VTR_NONE;
                material->revision = revision;
            }
        }
    }
    free(scene->textures.items[slot].bitmap.rgba8);
    scene->textures.items[slot] = (vtr_scene_texture){0};
    vtr_slots_release(&scene->textures.slots, slot);
}
