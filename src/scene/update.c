/* Derives world transforms and bounds. Unless the structure has changed, the work depends only on what moved. */
#include "scene/scene.h"

static void derive(vitrine_scene *scene, vtr_entity *entity) {
    const vtr_entity *parent = entity->parent == VTR_NONE ? NULL : &scene->entities.items[entity->parent];
    const mat4s above = parent ? parent->world_from_local : glms_mat4_identity();
    entity->world_from_local = glms_mat4_mul(above, vtr_transform_linear(&entity->posed));
    for (int row = 0; row < 3; row++) {
        entity->position_m[row] = parent ? parent->position_m[row] : 0;
        for (int k = 0; k < 3; k++)
            entity->position_m[row] += above.raw[k][row] * entity->posed.translation_m[k];
        entity->world_from_local.raw[3][row] = (float)(entity->position_m[row] - scene->origin_m[row]);
    }
    entity->visible = !entity->hidden && (!parent || parent->visible);
    entity->dirty = false;
}

static void bound_still_entities(vitrine_scene *scene) {
    scene->still_bounds = vtr_box_empty();
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (!scene->entities.items[i].mobile)
            scene->still_bounds =
                vtr_box_join(scene->still_bounds, vtr_entity_bounds(scene, &scene->entities.items[i]));
}

/* True if its skin has changed since it last looked. */
static bool follow_skin(vitrine_scene *scene, vtr_deformer *deformer) {
    if (deformer->entity == VTR_NONE || deformer->skin == VTR_NONE ||
        deformer->skin_revision == scene->skins.items[deformer->skin].revision)
        return false;
    deformer->skin_revision = scene->skins.items[deformer->skin].revision;
    deformer->revision = ++scene->clock;
    return true;
}

static void derive_all(vitrine_scene *scene) {
    for (uint32_t root = 0; root < VTR_POOL_END(&scene->entities); root++) {
        if (!VTR_POOL_LIVE(&scene->entities, root) || scene->entities.items[root].parent != VTR_NONE)
            continue;
        for (uint32_t slot = root; slot != VTR_NONE; slot = vtr_entity_next(scene, root, slot)) {
            derive(scene, &scene->entities.items[slot]);
            scene->entities.items[slot].mobile = false;
        }
    }
    vtr_scene_update_skins(scene);
    for (uint32_t i = 0; i < scene->deformers.count; i++)
        follow_skin(scene, &scene->deformers.items[i]);
    scene->mobile.count = 0;
    bound_still_entities(scene);
}

/* Moves the origin to the scene if that lies many times its own size away. */
static bool follow_with_origin(vitrine_scene *scene) {
    const vec3s center = vtr_box_center(scene->still_bounds);
    if (vtr_box_is_empty(scene->still_bounds) ||
        glms_vec3_norm(center) <= 64 * glms_vec3_norm(vtr_box_half_size(scene->still_bounds)))
        return false;
    for (int i = 0; i < 3; i++)
        scene->origin_m[i] += center.raw[i];
    return true;
}

/* True if something with a mesh moved for the first time. */
static bool note_move(vitrine_scene *scene, uint32_t slot) {
    vtr_entity *entity = &scene->entities.items[slot];
    if (entity->mesh == VTR_NONE)
        return false;
    scene->moves.items[scene->moves.count++] = slot;
    if (entity->mobile)
        return false;
    scene->mobile.items[scene->mobile.count++] = slot;
    return entity->mobile = true;
}

static bool derive_moved_tree(vitrine_scene *scene, uint32_t root) {
    bool newly_mobile = false;
    for (uint32_t slot = root; slot != VTR_NONE; slot = vtr_entity_next(scene, root, slot)) {
        derive(scene, &scene->entities.items[slot]);
        newly_mobile |= note_move(scene, slot);
    }
    return newly_mobile;
}

static void derive_moved(vitrine_scene *scene) {
    if (scene->dirty.count == 0)
        return;
    if (scene->moves.count > VTR_POOL_END(&scene->entities)) {
        scene->moves_dropped += scene->moves.count;
        scene->moves.count = 0;
    }
    bool newly_mobile = false;
    for (uint32_t i = 0; i < scene->dirty.count; i++) {
        if (!scene->entities.items[scene->dirty.items[i]].dirty)
            continue;
        /* From the highest dirty ancestor, so that no entity is derived twice. */
        uint32_t root = scene->dirty.items[i];
        for (uint32_t slot = root; slot != VTR_NONE; slot = scene->entities.items[slot].parent)
            root = scene->entities.items[slot].dirty ? slot : root;
        newly_mobile |= derive_moved_tree(scene, root);
    }
    vtr_scene_update_skins(scene);
    for (uint32_t i = 0; i < scene->deformers.count; i++)
        if (follow_skin(scene, &scene->deformers.items[i]))
            newly_mobile |= note_move(scene, scene->deformers.items[i].entity);
    if (newly_mobile)
        bound_still_entities(scene);
}

void vtr_scene_propagate(vitrine_scene *scene) {
    if (scene->updated_structure != scene->structure_revision) {
        derive_all(scene);
        if (follow_with_origin(scene))
            derive_all(scene);
        scene->updated_structure = scene->structure_revision;
    } else {
        derive_moved(scene);
    }
    scene->dirty.count = 0;
    scene->bounds = scene->still_bounds;
    for (uint32_t i = 0; i < scene->mobile.count; i++)
        scene->bounds =
            vtr_box_join(scene->bounds, vtr_entity_bounds(scene, &scene->entities.items[scene->mobile.items[i]]));
}

bool vtr_scene_update(vitrine_scene *scene, double time_s, vtr_status *status) {
    if (!vtr_scene_choose_animations(scene, status) || !vtr_scene_apply_variant(scene, status))
        return false;
    vtr_scene_pose(scene, time_s);
    if (!vtr_climate_apply(scene, time_s, status))
        return false;
    vtr_scene_propagate(scene);
    return true;
}
