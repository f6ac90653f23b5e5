/* Destroys what no entity uses any more, so that one scene can load and unload files for ever. */
#include "api/api.h"

static void mark(bool *used, uint32_t slot) {
    if (slot != VTR_NONE)
        used[slot] = true;
}

static void prune_meshes(vitrine_scene *scene, bool *used) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        mark(used, scene->entities.items[i].mesh);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->meshes); i++)
        if (VTR_POOL_LIVE(&scene->meshes, i) && !used[i])
            vtr_scene_remove_mesh(scene, i);
}

static void prune_materials(vitrine_scene *scene, bool *used) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        mark(used, VTR_POOL_LIVE(&scene->entities, i) ? scene->entities.items[i].material : VTR_NONE);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->meshes); i++) {
        const vtr_mesh *mesh = &scene->meshes.items[i].data;
        for (uint32_t k = 0; k < mesh->primitives.count; k++) {
            const vtr_primitive *p = &mesh->primitives.items[k];
            mark(used, p->material);
            for (uint32_t c = 0; c < p->variants.count; c++)
                mark(used, p->variants.items[c].material);
        }
    }
    if (vtr_item_is_live(scene, VTR_MATERIALS, scene->climate.scorched))
        mark(used, scene->climate.scorched.slot);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->materials); i++)
        if (VTR_POOL_LIVE(&scene->materials, i) && !used[i])
            vtr_scene_remove_material(scene, i);
}

static void prune_textures(vitrine_scene *scene, bool *used) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->materials); i++)
        for (uint32_t k = 0; VTR_POOL_LIVE(&scene->materials, i) && k < VTR_SLOT_COUNT; k++)
            mark(used, scene->materials.items[i].data.textures[k].image);
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->textures); i++)
        if (VTR_POOL_LIVE(&scene->textures, i) && !used[i])
            vtr_scene_remove_texture(scene, i);
}

static bool has_target(const vitrine_scene *scene, const vtr_animation *animation) {
    for (uint32_t i = 0; i < animation->channels.count; i++) {
        const vtr_channel *channel = &animation->channels.items[i];
        if (vtr_item_is_live(scene, channel->path == VTR_PATH_MATERIAL ? VTR_MATERIALS : VTR_ENTITIES,
                             (vtr_link){channel->target, channel->target_generation}))
            return true;
    }
    return false;
}

static void prune_animations(vitrine_scene *scene) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < scene->animations.count; i++)
        if (has_target(scene, &scene->animations.items[i]))
            scene->animations.items[kept++] = scene->animations.items[i];
        else
            vtr_animation_free(&scene->animations.items[i]);
    scene->animations.count = kept;
}

/* True if any went. */
static bool prune_deformers(vitrine_scene *scene) {
    const uint32_t before = scene->deformers.count;
    scene->deformers.count = 0;
    for (uint32_t i = 0; i < before; i++) {
        const vtr_deformer deformer = scene->deformers.items[i];
        if (deformer.entity == VTR_NONE) {
            free(deformer.weights);
            continue;
        }
        scene->entities.items[deformer.entity].deformer = scene->deformers.count;
        scene->deformers.items[scene->deformers.count++] = deformer;
    }
    return scene->deformers.count < before;
}

static void prune_skins(vitrine_scene *scene) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < scene->skins.count; i++) {
        vtr_scene_skin *skin = &scene->skins.items[i];
        bool used = false;
        for (uint32_t k = 0; k < scene->deformers.count; k++) {
            if (scene->deformers.items[k].skin == i) {
                scene->deformers.items[k].skin = kept;
                used = true;
            }
        }
        if (used) {
            scene->skins.items[kept++] = *skin;
            continue;
        }
        vtr_skin_free(&skin->data);
        free(skin->generations);
        free(skin->mesh_from_bind);
    }
    scene->skins.count = kept;
}

static bool prune(vitrine_scene *scene, vtr_status *status) {
    const size_t meshes = VTR_POOL_END(&scene->meshes), materials = VTR_POOL_END(&scene->materials);
    bool *used = VTR_NEW(bool, meshes + materials + VTR_POOL_END(&scene->textures));
    vtr_identity *spare = VTR_NEW(vtr_identity, 1);
    if (!used || !spare) {
        free(used);
        free(spare);
        return vtr_fail_memory(status);
    }
    /* The next update puts these back. */
    vtr_scene_rest(scene);
    vtr_climate_unscorch(scene);
    vtr_source_withdraw_camera_settings(scene);
    prune_meshes(scene, used);
    prune_materials(scene, used + meshes);
    prune_textures(scene, used + meshes + materials);
    prune_animations(scene);
    /* Renderers know deformers by their places in the list, so they must take this for a new scene. */
    if (prune_deformers(scene)) {
        vtr_identity_release(scene->identity);
        scene->identity = vtr_identity_hold(spare);
    } else {
        free(spare);
    }
    prune_skins(scene);
    vtr_source_prune(scene);
    vtr_scene_touch_structure(scene);
    free(used);
    return true;
}

vitrine_result vitrine_scene_prune(vitrine_scene *scene, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && prune(scene, status));
}
