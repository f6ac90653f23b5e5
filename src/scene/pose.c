/* Poses models, by blending the clips that they play. */
#include "scene/scene.h"

typedef enum { REMEMBER, PLAY, RESTORE } action;

typedef struct {
    action what;
    float time_s;
    float weight;     /* How far the target moves to the clip's value, */
    bool starts_over; /* from its value at rest, or else from what earlier clips have made it. */
} step;

static float blend(float from, float to, float weight) {
    return weight >= 1 ? to : from + (to - from) * weight;
}

static void set_transform(vitrine_scene *scene, const vtr_channel *channel, step s) {
    vtr_entity *entity = &scene->entities.items[channel->target];
    vtr_entity_mark_moved(scene, channel->target);
    if (s.what != PLAY)
        entity->posed = entity->rest;
    if (s.what != PLAY || entity->held & 1u << channel->path)
        return;
    const vtr_transform from = s.starts_over ? entity->rest : entity->posed;
    float value[4];
    vtr_channel_sample(channel, s.time_s, channel->width, value);
    if (channel->path == VTR_PATH_ROTATION && s.weight >= 1)
        memcpy(entity->posed.rotation.raw, value, sizeof value);
    else if (channel->path == VTR_PATH_ROTATION)
        vtr_slerp(from.rotation.raw, value, s.weight, entity->posed.rotation.raw);
    for (int i = 0; channel->path == VTR_PATH_SCALE && i < 3; i++)
        entity->posed.scale.raw[i] = blend(from.scale.raw[i], value[i], s.weight);
    for (int i = 0; channel->path == VTR_PATH_TRANSLATION && i < 3; i++)
        entity->posed.translation_m[i] = blend((float)from.translation_m[i], value[i], s.weight);
}

static void set_weights(vitrine_scene *scene, uint32_t slot, const vtr_channel *channel, step s) {
    const vtr_entity *entity = &scene->entities.items[slot];
    if (channel->offset >= vtr_entity_morph_count(scene, entity) || entity->held & VTR_HOLDS_WEIGHTS)
        return;
    vtr_deformer *deformer = &scene->deformers.items[entity->deformer];
    const uint32_t count = VTR_MIN(channel->width, deformer->weight_count - channel->offset);
    float *weights = deformer->weights + channel->offset;
    const float *rest = weights + deformer->weight_count;
    if (s.what != PLAY) {
        memcpy(weights, rest, count * sizeof *weights);
    } else if (s.weight >= 1) {
        vtr_channel_sample(channel, s.time_s, count, weights);
    } else {
        vtr_channel one = *channel;
        for (uint32_t i = 0; i < count; i++, one.values++) {
            float value;
            vtr_channel_sample(&one, s.time_s, 1, &value);
            weights[i] = blend(s.starts_over ? rest[i] : weights[i], value, s.weight);
        }
    }
    deformer->revision = ++scene->clock;
    vtr_entity_mark_moved(scene, slot);
}

/* True if any of them changed. */
static bool set_floats(void *owner, vtr_channel *channel, step s) {
    float *floats = (float *)((char *)owner + channel->offset), value[4];
    if (s.what == REMEMBER)
        memcpy(channel->rest, floats, channel->width * sizeof *floats);
    vtr_channel_sample(channel, s.time_s, channel->width, value);
    bool changed = false;
    for (uint32_t i = 0; i < channel->width; i++) {
        const float keyed = fminf(fmaxf(value[i] * channel->factor, channel->minimum), channel->maximum);
        const float wanted =
            s.what == PLAY ? blend(s.starts_over ? channel->rest[i] : floats[i], keyed, s.weight) : channel->rest[i];
        changed |= floats[i] != wanted;
        floats[i] = wanted;
    }
    return changed;
}

static void set_visibility(vitrine_scene *scene, vtr_channel *channel, step s) {
    vtr_entity *entity = &scene->entities.items[channel->target];
    if (s.what == REMEMBER)
        channel->rest[0] = !entity->hidden;
    float visible = s.starts_over ? channel->rest[0] : (float)!entity->hidden;
    if (s.what == PLAY && s.weight >= 0.5f)
        vtr_channel_sample(channel, s.time_s, 1, &visible);
    if (entity->hidden != (visible == 0))
        vtr_scene_touch_structure(scene);
    entity->hidden = visible == 0;
}

static void act_on_entity(vitrine_scene *scene, vtr_channel *channel, step s) {
    const vtr_entity *entities = scene->entities.items, *entity = &entities[channel->target];
    if (channel->path <= VTR_PATH_SCALE) {
        set_transform(scene, channel, s);
    } else if (channel->path == VTR_PATH_WEIGHTS) {
        set_weights(scene, channel->target, channel, s);
        for (uint32_t child = entity->first_child; child != VTR_NONE; child = entities[child].next_sibling)
            if (entities[child].is_instance)
                set_weights(scene, child, channel, s);
    } else if (channel->path == VTR_PATH_VISIBLE) {
        set_visibility(scene, channel, s);
    } else if (channel->path == VTR_PATH_LIGHT && entity->light != VTR_NONE) {
        set_floats(&scene->lights.items[entity->light].data, channel, s);
    } else if (channel->path == VTR_PATH_LENS) {
        for (uint32_t i = 0; i < scene->cameras.count; i++)
            if (scene->cameras.items[i].entity == channel->target)
                set_floats(&scene->cameras.items[i].data.lens, channel, s);
    }
}

/* Passes over targets that have been destroyed. */
static void act(vitrine_scene *scene, vtr_channel *channel, step s) {
    const bool is_material = channel->path == VTR_PATH_MATERIAL;
    if (!vtr_slots_match(is_material ? &scene->materials.slots : &scene->entities.slots, channel->target,
                         channel->target_generation))
        return;
    if (!is_material)
        act_on_entity(scene, channel, s);
    else if (set_floats(&scene->materials.items[channel->target].data, channel, s))
        scene->materials.items[channel->target].revision = vtr_scene_touch_content(scene);
}

static void set_applied(vitrine_scene *scene, vtr_animation *animation, bool is_applied) {
    for (uint32_t i = 0; animation->is_applied != is_applied && i < animation->channels.count; i++)
        act(scene, &animation->channels.items[i], (step){.what = is_applied ? REMEMBER : RESTORE, .starts_over = true});
    animation->is_applied = is_applied;
}

/* When the clips in the mix change, all let go first, so that those that start remember the rest pose. */
static void apply_only(vitrine_scene *scene, vtr_clips clips, const vtr_voice *voices, uint32_t count) {
    bool differs = false;
    for (uint32_t i = 0; i < clips.count; i++) {
        bool is_mixed = false;
        for (uint32_t k = 0; k < count; k++)
            is_mixed |= voices[k].animation == &clips.items[i];
        differs |= is_mixed != clips.items[i].is_applied;
    }
    for (uint32_t i = 0; differs && i < clips.count; i++)
        set_applied(scene, &clips.items[i], false);
    for (uint32_t k = 0; k < count; k++)
        set_applied(scene, voices[k].animation, true);
}

/* A file's clips mostly list their channels alike, so the search begins at the same index. */
static bool also_drives(const vtr_animation *animation, const vtr_channel *channel, uint32_t index) {
    for (uint32_t i = 0; i < animation->channels.count; i++) {
        const vtr_channel *other = &animation->channels.items[(index + i) % animation->channels.count];
        if (other->target == channel->target && other->path == channel->path && other->offset == channel->offset)
            return true;
    }
    return false;
}

/* Clips are blended in one after another. Each takes more than its share, by what the later ones of its layer will
 * take away from it; so what only one side of a cross-fade moves eases to or from the layers below. */
static step step_of(const vtr_voice *voices, uint32_t count, uint32_t voice, uint32_t channel_index) {
    const vtr_channel *channel = &voices[voice].animation->channels.items[channel_index];
    step s = {.what = PLAY, .time_s = voices[voice].time_s, .starts_over = true};
    float surviving = 1;
    for (uint32_t i = 0; i < voice && s.starts_over; i++)
        s.starts_over = !also_drives(voices[i].animation, channel, channel_index);
    for (uint32_t i = voice + 1; i < count && voices[i].layer == voices[voice].layer; i++)
        if (also_drives(voices[i].animation, channel, channel_index))
            surviving -= voices[i].share;
    s.weight = surviving > voices[voice].share ? voices[voice].share / surviving : 1;
    return s;
}

/* Returns how long the model takes to show all that it plays. */
static float pose_model(vitrine_scene *scene, vtr_clips clips, double time_s) {
    vtr_track lone;
    vtr_voice voices[VTR_MOST_BLENDED];
    const vtr_tracks tracks = vtr_tracks_in_force(scene, clips, &lone);
    const uint32_t count = vtr_tracks_mix(tracks, clips, time_s, voices);
    apply_only(scene, clips, voices, count);
    for (uint32_t voice = 0; voice < count; voice++)
        for (uint32_t i = 0; i < voices[voice].animation->channels.count; i++)
            act(scene, &voices[voice].animation->channels.items[i], step_of(voices, count, voice, i));
    double end_s = 0;
    for (uint32_t i = 0; i < tracks.count; i++) {
        const vtr_animation *clip = vtr_clip_at(clips, tracks.items[i].clip);
        if (clip && tracks.items[i].speed != 0)
            end_s = fmax(end_s, tracks.items[i].start_s + clip->duration_s / fabs(tracks.items[i].speed));
    }
    return (float)fmin(end_s, VTR_LATEST_S);
}

/* True if any did. */
static bool start_and_stop(vitrine_scene *scene) {
    bool changed = false;
    scene->is_playing = false;
    for (uint32_t i = 0; i < scene->animations.count; i++) {
        vtr_animation *animation = &scene->animations.items[i];
        changed |= animation->is_playing != animation->is_wanted;
        animation->is_playing = animation->is_wanted;
        scene->is_playing |= animation->is_playing;
    }
    return changed;
}

void vtr_scene_pose(vitrine_scene *scene, double time_s) {
    if (start_and_stop(scene))
        scene->playing_revision++;
    else if (time_s == scene->posed_time_s && !scene->needs_posing)
        return;
    scene->posed_time_s = time_s;
    scene->needs_posing = false;
    scene->playing_s = 0;
    for (vtr_clips clips = {0}; (clips = vtr_next_clips(scene, clips)).count > 0;)
        scene->playing_s = fmaxf(scene->playing_s, pose_model(scene, clips, time_s));
}

void vtr_scene_rest(vitrine_scene *scene) {
    for (uint32_t i = 0; i < scene->animations.count; i++)
        scene->animations.items[i].is_wanted = scene->animations.items[i].follows_tracks = false;
    vtr_scene_pose(scene, 0);
}

void vtr_entity_set_rest_weights(vitrine_scene *scene, uint32_t slot, const float *weights) {
    vtr_deformer *deformer = &scene->deformers.items[scene->entities.items[slot].deformer];
    memcpy(deformer->weights, weights, deformer->weight_count * sizeof *weights);
    memcpy(deformer->weights + deformer->weight_count, weights, deformer->weight_count * sizeof *weights);
    deformer->revision = ++scene->clock;
    vtr_entity_mark_moved(scene, slot);
}
