/* Plays animations. */
#include "base/number.h"
#include "scene/scene.h"

bool vtr_scene_choose_animation(const vitrine_scene *scene, uint32_t *animation, vtr_status *status) {
    const char *wanted = scene->settings.in_force.animation;
    *animation = strcmp(wanted, "auto") == 0 && scene->animations.count > 0 ? 0 : VTR_NONE;
    if (strcmp(wanted, "auto") == 0 || strcmp(wanted, "none") == 0)
        return true;
    if (vtr_parse_index(wanted, animation) && *animation < scene->animations.count)
        return true;
    for (*animation = 0; *animation < scene->animations.count; ++*animation)
        if (scene->animations.items[*animation].name && strcmp(scene->animations.items[*animation].name, wanted) == 0)
            return true;
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "there is no animation '%s' among the scene's %u", wanted,
                    scene->animations.count);
}

/* The target of a channel, marked as moved; NULL if it has been destroyed. */
static vtr_entity *moved_target(vitrine_scene *scene, const vtr_channel *channel) {
    if (!vtr_slots_match(&scene->entities.slots, channel->target, channel->target_generation))
        return NULL;
    vtr_entity_mark_moved(scene, channel->target);
    return &scene->entities.items[channel->target];
}

static void apply(vitrine_scene *scene, const vtr_channel *channel, float time_s) {
    vtr_entity *entity = moved_target(scene, channel);
    if (!entity)
        return;
    float value[4];
    vtr_channel_sample(channel, time_s, value);
    if (channel->path == VTR_PATH_ROTATION)
        memcpy(entity->posed.rotation.raw, value, sizeof value);
    else if (channel->path == VTR_PATH_SCALE)
        entity->posed.scale = vtr_vec3_at(value, 0);
    else
        for (int i = 0; i < 3; i++)
            entity->posed.translation_m[i] = value[i];
}

static void return_to_rest(vitrine_scene *scene, const vtr_animation *animation) {
    for (uint32_t i = 0; i < animation->channels.count; i++) {
        vtr_entity *entity = moved_target(scene, &animation->channels.items[i]);
        if (entity)
            entity->posed = entity->rest;
    }
}

void vtr_scene_pose(vitrine_scene *scene, uint32_t animation, double time_s) {
    const bool same = animation == scene->posed_animation && time_s == scene->posed_time_s;
    if (animation != scene->posed_animation && scene->posed_animation != VTR_NONE)
        return_to_rest(scene, &scene->animations.items[scene->posed_animation]);
    scene->posed_animation = animation;
    scene->posed_time_s = time_s;
    if (same || animation == VTR_NONE)
        return;
    const vtr_animation *playing = &scene->animations.items[animation];
    /* The very end shows the last key, not the first. */
    if (time_s > playing->duration_s && playing->duration_s > 0)
        time_s = fmod(time_s, playing->duration_s);
    for (uint32_t i = 0; i < playing->channels.count; i++)
        apply(scene, &playing->channels.items[i], (float)time_s);
}
