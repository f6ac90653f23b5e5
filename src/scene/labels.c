#include "scene/labels.h"

static bool is_instance(const vitrine_scene *scene, const vtr_entity *entity) {
    return entity->role == VTR_MODEL_ROOT || entity->parent == VTR_NONE ||
           scene->entities.items[entity->parent].role == VTR_FILE_ROOT;
}

uint32_t vtr_entity_instance(const vitrine_scene *scene, uint32_t slot) {
    while (!is_instance(scene, &scene->entities.items[slot]))
        slot = scene->entities.items[slot].parent;
    return slot;
}

uint32_t vtr_entity_class(const vitrine_scene *scene, uint32_t slot) {
    const vtr_entity *entity = &scene->entities.items[slot];
    while (entity->class_id == 0 && entity->parent != VTR_NONE)
        entity = &scene->entities.items[entity->parent];
    return entity->class_id;
}

/* Parents come first, so a deep tree costs no more than a flat one. */
bool vtr_labels_list(const vitrine_scene *scene, uint32_t content, vtr_labels *labels) {
    if (!VTR_RESIZE(labels, (size_t)VTR_POOL_END(&scene->entities) + 1))
        return false;
    for (uint32_t root = 0; root < VTR_POOL_END(&scene->entities); root++) {
        if (!VTR_POOL_LIVE(&scene->entities, root) || scene->entities.items[root].parent != VTR_NONE)
            continue;
        for (uint32_t slot = root; slot != VTR_NONE; slot = vtr_entity_next(scene, root, slot)) {
            const vtr_entity *entity = &scene->entities.items[slot];
            uint32_t label = entity->class_id;
            if (content == VITRINE_CONTENT_INSTANCE)
                label = is_instance(scene, entity) ? slot + 1 : 0;
            labels->items[slot + 1] = label != 0 || slot == root ? label : labels->items[entity->parent + 1];
        }
    }
    return true;
}

void vtr_labels_apply(const vtr_labels *labels, const vitrine_picture *ids) {
    uint32_t *pixels = ids->pixels;
    for (size_t i = 0; i < (size_t)ids->width * ids->height; i++)
        pixels[i] = pixels[i] < labels->count ? labels->items[pixels[i]] : 0;
}
