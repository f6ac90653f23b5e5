/* Plays animations. */
#include "scene/scene.h"

typedef enum { REMEMBER, PLAY, RESTORE } action;

static void set_transform(vitrine_scene *scene, const vtr_channel *channel, action what, float time_s) {
    vtr_entity *entity = &scene->entities.items[channel->target];
    vtr_entity_mark_moved(scene, channel->target);
    if (what != PLAY) {
        entity->posed = entity->rest;
        return;
    }
    float value[4];
    vtr_channel_sample(channel, time_s, channel->width, value);
    if (channel->path == VTR_PATH_ROTATION)
        memcpy(entity->posed.rotation.raw, value, sizeof value);
    else if (channel->path == VTR_PATH_SCALE)
        entity->posed.scale = vtr_vec3_at(value, 0);
    else
        for (int i = 0; i < 3; i++)
            entity->posed.translation_m[i] = value[i];
}

static void set_weights(vitrine_scene *scene, uint32_t slot, const vtr_channel *channel, action what, float time_s) {
    const uint32_t index = scene->entities.items[slot].deformer;
    if (index == VTR_NONE || channel->offset >= scene->deformers.items[index].weight_count)
        return;
    vtr_deformer *deformer = &scene->deformers.items[index];
    const uint32_t count = VTR_MIN(channel->width, deformer->weight_count - channel->offset);
    float *weights = deformer->weights + channel->offset;
    if (what == PLAY)
        vtr_channel_sample(channel, time_s, count, weights);
    else
        memcpy(weights, weights + deformer->weight_count, count * sizeof *weights);
    deformer->revision = ++scene->clock;
    vtr_entity_mark_moved(scene, slot);
}

/* True if any of them changed. */
static bool set_floats(void *owner, vtr_channel *channel, action what, float time_s) {
    float *floats = (float *)((char *)owner + channel->offset), value[4];
    if (what == REMEMBER)
        memcpy(channel->rest, floats, channel->width * sizeof *floats);
    vtr_channel_sample(channel, time_s, channel->width, value);
    bool changed = false;
    for (uint32_t i = 0; i < channel->width; i++) {
        const float wanted = what == PLAY ? fminf(fmaxf(value[i] * channel->factor, channel->minimum), channel->maximum)
                                          : channel->rest[i];
        changed |= floats[i] != wanted;
        floats[i] = wanted;
    }
    return changed;
}

static void set_visibility(vitrine_scene *scene, vtr_channel *channel, action what, float time_s) {
    vtr_entity *entity = &scene->entities.items[channel->target];
    if (what == REMEMBER)
        channel->rest[0] = !entity->hidden;
    float visible = channel->rest[0];
    if (what == PLAY)
        vtr_channel_sample(channel, time_s, 1, &visible);
    if (entity->hidden != (visible == 0))
        vtr_scene_touch_structure(scene);
    entity->hidden = visible == 0;
}

static void act_on_entity(vitrine_scene *scene, vtr_channel *channel, action what, float time_s) {
    const vtr_entity *entities = scene->entities.items, *entity = &entities[channel->target];
    if (channel->path <= VTR_PATH_SCALE) {
        set_transform(scene, channel, what, time_s);
    } else if (channel->path == VTR_PATH_WEIGHTS) {
        set_weights(scene, channel->target, channel, what, time_s);
        for (uint32_t child = entity->first_child; child != VTR_NONE; child = entities[child].next_sibling)
            if (entities[child].is_instance)
                set_weights(scene, child, channel, what, time_s);
    } else if (channel->path == VTR_PATH_VISIBLE) {
        set_visibility(scene, channel, what, time_s);
    } else if (channel->path == VTR_PATH_LIGHT && entity->light != VTR_NONE) {
        set_floats(&scene->lights.items[entity->light].data, channel, what, time_s);
    } else if (channel->path == VTR_PATH_LENS) {
        for (uint32_t i = 0; i < scene->cameras.count; i++)
            if (scene->cameras.items[i].entity == channel->target)
                set_floats(&scene->cameras.items[i].data.lens, channel, what, time_s);
    }
}

/* Passes over targets that have been destroyed. */
static void act(vitrine_scene *scene, const vtr_animation *animation, action what, float time_s) {
    for (uint32_t i = 0; i < animation->channels.count; i++) {
        vtr_channel *channel = &animation->channels.items[i];
        const bool is_material = channel->path == VTR_PATH_MATERIAL;
        if (!vtr_slots_match(is_material ? &scene->materials.slots : &scene->entities.slots, channel->target,
                             channel->target_generation))
            continue;
        if (!is_material)
            act_on_entity(scene, channel, what, time_s);
        else if (set_floats(&scene->materials.items[channel->target].data, channel, what, time_s))
            scene->materials.items[channel->target].revision = vtr_scene_touch_content(scene);
    }
}

/* Those that stop go first, so that those that start remember the rest pose. True if any did. */
static bool start_and_stop(vitrine_scene *scene) {
    bool changed = false;
    scene->is_playing = false;
    scene->playing_s = 0;
    for (int starting = 0; starting < 2; starting++) {
        for (uint32_t i = 0; i < scene->animations.count; i++) {
            vtr_animation *animation = &scene->animations.items[i];
            if (animation->is_wanted != starting)
                continue;
            if (animation->is_playing != starting)
                act(scene, animation, starting ? REMEMBER : RESTORE, 0);
            changed |= animation->is_playing != starting;
            scene->is_playing |= animation->is_playing = starting;
            scene->playing_s = fmaxf(scene->playing_s, starting ? animation->duration_s : 0);
        }
    }
    return changed;
}

void vtr_scene_pose(vitrine_scene *scene, double time_s) {
    if (start_and_stop(scene))
        scene->playing_revision++;
    else if (time_s == scene->posed_time_s)
        return;
    scene->posed_time_s = time_s;
    for (uint32_t i = 0; i < scene->animations.count; i++) {
        const vtr_animation *animation = &scene->animations.items[i];
        /* The very end shows the last key, not the first. */
        const bool repeats = time_s > animation->duration_s && animation->duration_s > 0;
        if (animation->is_playing)
            act(scene, animation, PLAY, (float)(repeats ? fmod(time_s, animation->duration_s) : time_s));
    }
}

void vtr_scene_rest(vitrine_scene *scene) {
    for (uint32_t i = 0; i < scene->animations.count; i++)
        scene->animations.items[i].is_wanted = false;
    vtr_scene_pose(scene, 0);
}
