/* Instances and classes, which pictures get by relabelling their ids. */
#ifndef VTR_SCENE_LABELS_H
#define VTR_SCENE_LABELS_H
#include "scene/scene.h"
#include <vitrine/picture.h>

/* The slot of the instance that the entity belongs to, which may be its own. */
uint32_t vtr_entity_instance(const vitrine_scene *scene, uint32_t slot);
uint32_t vtr_entity_class(const vitrine_scene *scene, uint32_t slot);

static inline bool vtr_content_is_relabelled(uint32_t content) {
    return content == VITRINE_CONTENT_INSTANCE || content == VITRINE_CONTENT_CLASS;
}

/* For such a content: the value for each id, with 0 for 0. */
typedef VTR_ARRAY(uint32_t) vtr_labels;
/* False when memory has run out. */
bool vtr_labels_list(const vitrine_scene *scene, uint32_t content, vtr_labels *labels);
void vtr_labels_apply(const vtr_labels *labels, const vitrine_picture *ids);

#endif
