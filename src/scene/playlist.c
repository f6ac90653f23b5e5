/* Which animations play: at most one of each model. A model's animations are neighbours in the scene's list. */
#include "base/number.h"
#include "scene/scene.h"

static uint32_t end_of_model(const vitrine_scene *scene, uint32_t first) {
    const vtr_animation *all = scene->animations.items;
    uint32_t end = first;
    while (end < scene->animations.count && all[end].model_slot == all[first].model_slot &&
           all[end].model_generation == all[first].model_generation)
        end++;
    return end;
}

/* Among those from `first` to `end`; indices count from `zero`. VTR_NONE if there is none. */
static uint32_t find(const vitrine_scene *scene, const char *wanted, uint32_t zero, uint32_t first, uint32_t end) {
    uint32_t index;
    if (vtr_parse_index(wanted, &index) && index < scene->animations.count - zero)
        return zero + index >= first && zero + index < end ? zero + index : VTR_NONE;
    for (index = first; index < end; index++)
        if (scene->animations.items[index].name && strcmp(scene->animations.items[index].name, wanted) == 0)
            return index;
    return VTR_NONE;
}

bool vtr_scene_choose_animations(vitrine_scene *scene, vtr_status *status) {
    const char *wanted = scene->settings.in_force.animation;
    const bool rests = strcmp(wanted, "none") == 0, is_named = !rests && strcmp(wanted, "auto") != 0;
    if (is_named && find(scene, wanted, 0, 0, scene->animations.count) == VTR_NONE)
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "there is no animation '%s' among the scene's %u", wanted,
                        scene->animations.count);
    for (uint32_t first = 0, end; first < scene->animations.count; first = end) {
        end = end_of_model(scene, first);
        const uint32_t chosen = is_named ? find(scene, wanted, 0, first, end) : VTR_NONE;
        for (uint32_t i = first; i < end; i++) {
            vtr_animation *animation = &scene->animations.items[i];
            animation->is_wanted = !rests && (chosen == VTR_NONE ? animation->is_models_choice : i == chosen);
        }
    }
    return true;
}

bool vtr_animation_is_of(const vitrine_scene *scene, const vtr_animation *animation, uint32_t root) {
    return animation->model_slot == root && animation->model_generation == VTR_POOL_GENERATION(&scene->entities, root);
}

bool vtr_model_choose_animation(vitrine_scene *scene, uint32_t root, const char *wanted, vtr_status *status) {
    uint32_t first = 0;
    while (first < scene->animations.count && !vtr_animation_is_of(scene, &scene->animations.items[first], root))
        first++;
    const uint32_t end = end_of_model(scene, first);
    const bool rests = strcmp(wanted, "none") == 0;
    const uint32_t chosen = rests ? VTR_NONE : find(scene, wanted, first, first, end);
    if (!rests && chosen == VTR_NONE)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "there is no animation '%s' among the model's %u", wanted,
                        end - first);
    for (uint32_t i = first; i < end; i++)
        scene->animations.items[i].is_models_choice = i == chosen;
    return true;
}
