/* Adding and removing entities and their components. */
#include "scene/scene.h"

bool vtr_scene_reserve_entities(vitrine_scene *scene, uint32_t more) {
    /* With these lists as long as they can get, neither moving nor updating can fail. */
    const size_t total = (size_t)VTR_POOL_END(&scene->entities) + more;
    return VTR_POOL_RESERVE(&scene->entities, more) && VTR_RESERVE(&scene->dirty, total) &&
           VTR_RESERVE(&scene->mobile, total) && VTR_RESERVE(&scene->moves, 3 * total);
}

void vtr_entity_set_parent(vitrine_scene *scene, uint32_t slot, uint32_t parent) {
    vtr_entity *entities = scene->entities.items, *entity = &entities[slot];
    if (entity->next_sibling != VTR_NONE)
        entities[entity->next_sibling].previous_sibling = entity->previous_sibling;
    if (entity->previous_sibling != VTR_NONE)
        entities[entity->previous_sibling].next_sibling = entity->next_sibling;
    else if (entity->parent != VTR_NONE)
        entities[entity->parent].first_child = entity->next_sibling;
    entity->parent = parent;
    entity->previous_sibling = VTR_NONE;
    entity->next_sibling = parent == VTR_NONE ? VTR_NONE : entities[parent].first_child;
    if (entity->next_sibling != VTR_NONE)
        entities[entity->next_sibling].previous_sibling = slot;
    if (parent != VTR_NONE)
        entities[parent].first_child = slot;
    vtr_scene_touch_structure(scene);
}

uint32_t vtr_scene_add_entity(vitrine_scene *scene, uint32_t parent, char *name, const vtr_transform *transform) {
    const uint32_t slot = vtr_slots_take(&scene->entities.slots);
    vtr_entity *entities = scene->entities.items;
    entities[slot] = (vtr_entity){.parent = VTR_NONE,
                                  .first_child = VTR_NONE,
                                  .next_sibling = VTR_NONE,
                                  .previous_sibling = VTR_NONE,
                                  .mesh = VTR_NONE,
                                  .material = VTR_NONE,
                                  .light = VTR_NONE,
                                  .deformer = VTR_NONE,
                                  .rest = *transform,
                                  .posed = *transform};
    entities[slot].name = name;
    vtr_entity_set_parent(scene, slot, parent);
    return slot;
}

void vtr_entity_free(vtr_entity *entity) {
    if (entity->tracks)
        free(entity->tracks->items);
    free(entity->tracks);
    free(entity->name);
}

static void remove_leaf(vitrine_scene *scene, uint32_t slot) {
    vtr_entity *entity = &scene->entities.items[slot];
    vtr_entity_set_light(scene, slot, NULL);
    vtr_entity_set_camera(scene, slot, NULL);
    if (entity->deformer != VTR_NONE)
        scene->deformers.items[entity->deformer].entity = VTR_NONE;
    vtr_entity_set_parent(scene, slot, VTR_NONE);
    vtr_entity_free(entity);
    *entity = (vtr_entity){.mesh = VTR_NONE, .deformer = VTR_NONE};
    vtr_slots_release(&scene->entities.slots, slot);
}

void vtr_scene_remove_entity(vitrine_scene *scene, uint32_t slot) {
    for (uint32_t at = slot; at != VTR_NONE;) {
        while (scene->entities.items[at].first_child != VTR_NONE)
            at = scene->entities.items[at].first_child;
        const uint32_t next = at == slot ? VTR_NONE : scene->entities.items[at].parent;
        remove_leaf(scene, at);
        at = next;
    }
    vtr_scene_touch_structure(scene);
}

bool vtr_entity_is_within(const vitrine_scene *scene, uint32_t slot, uint32_t root) {
    while (slot != VTR_NONE && slot != root)
        slot = scene->entities.items[slot].parent;
    return slot == root;
}

uint32_t vtr_entity_next(const vitrine_scene *scene, uint32_t root, uint32_t slot) {
    const vtr_entity *entities = scene->entities.items;
    if (entities[slot].first_child != VTR_NONE)
        return entities[slot].first_child;
    while (slot != root && entities[slot].next_sibling == VTR_NONE)
        slot = entities[slot].parent;
    return slot == root ? VTR_NONE : entities[slot].next_sibling;
}

void vtr_entity_mark_moved(vitrine_scene *scene, uint32_t slot) {
    /* After a change of structure everything is derived again anyway. */
    if (!scene->entities.items[slot].dirty && scene->updated_structure == scene->structure_revision) {
        scene->entities.items[slot].dirty = true;
        scene->dirty.items[scene->dirty.count++] = slot;
    }
}

bool vtr_entity_set_light(vitrine_scene *scene, uint32_t slot, const vtr_light *light) {
    vtr_entity *entity = &scene->entities.items[slot];
    if (light && entity->light != VTR_NONE) {
        scene->lights.items[entity->light].data = *light;
    } else if (light) {
        if (!VTR_APPEND(&scene->lights, (vtr_scene_light){.entity = slot, .data = *light}))
            return false;
        entity->light = scene->lights.count - 1;
    } else if (entity->light != VTR_NONE) {
        const vtr_scene_light last = scene->lights.items[--scene->lights.count];
        scene->lights.items[entity->light] = last;
        scene->entities.items[last.entity].light = entity->light;
        entity->light = VTR_NONE;
    }
    return true;
}

bool vtr_entity_set_camera(vitrine_scene *scene, uint32_t slot, const vtr_lens *lens) {
    vtr_entity *entity = &scene->entities.items[slot];
    if (!entity->has_camera) {
        entity->has_camera = lens && VTR_APPEND(&scene->cameras, (vtr_scene_camera){slot, {.lens = *lens}});
        return !lens || entity->has_camera;
    }
    vtr_scene_camera *camera = scene->cameras.items;
    while (camera->entity != slot)
        camera++;
    if (lens) {
        camera->data.lens = *lens;
        return true;
    }
    free(camera->data.name);
    memmove(camera, camera + 1, (size_t)(scene->cameras.items + --scene->cameras.count - camera) * sizeof *camera);
    entity->has_camera = false;
    return true;
}
