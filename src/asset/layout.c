/* Copies what each placing of a model needs for itself. */
#include "asset/model.h"

static bool copy_name(const char *name, char **copy) {
    *copy = name ? vtr_duplicate_text(name) : NULL;
    return *copy || !name;
}

static bool copy_node(const vtr_node *node, vtr_node *copy) {
    *copy = *node;
    copy->weights = node->weights ? vtr_duplicate(node->weights, 2 * sizeof(float) * node->weight_count) : NULL;
    return copy_name(node->name, &copy->name) && (copy->weights || !node->weights);
}

static bool copy_skin(const vtr_skin *skin, vtr_skin *copy) {
    *copy = (vtr_skin){skin->joint_count, vtr_duplicate(skin->joints, skin->joint_count * sizeof *skin->joints),
                       vtr_duplicate(skin->joint_from_bind, skin->joint_count * sizeof *skin->joint_from_bind)};
    return copy->joints && copy->joint_from_bind;
}

bool vtr_model_copy_layout(const vtr_model *model, vtr_model *copy) {
    bool ok = VTR_RESIZE(&copy->nodes, model->nodes.count) && VTR_RESIZE(&copy->lights, model->lights.count) &&
              VTR_RESIZE(&copy->cameras, model->cameras.count) && VTR_RESIZE(&copy->skins, model->skins.count) &&
              VTR_RESIZE(&copy->animations, model->animations.count);
    for (uint32_t i = 0; ok && i < model->nodes.count; i++)
        ok = copy_node(&model->nodes.items[i], &copy->nodes.items[i]);
    for (uint32_t i = 0; ok && i < model->lights.count; i++)
        copy->lights.items[i] = model->lights.items[i];
    for (uint32_t i = 0; ok && i < model->cameras.count; i++) {
        copy->cameras.items[i].lens = model->cameras.items[i].lens;
        ok = copy_name(model->cameras.items[i].name, &copy->cameras.items[i].name);
    }
    for (uint32_t i = 0; ok && i < model->skins.count; i++)
        ok = copy_skin(&model->skins.items[i], &copy->skins.items[i]);
    for (uint32_t i = 0; ok && i < model->animations.count; i++)
        ok = vtr_animation_copy(&model->animations.items[i], &copy->animations.items[i]);
    return ok;
}
