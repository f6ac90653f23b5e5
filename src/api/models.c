/* Placing models again, playing their clips and posing them. */
#include "api/api.h"

/* A still looks back one frame for its motion, which needs the clips that played then. */
#define REMEMBERED_S 1.0

static bool resolve_model(const vitrine_scene *scene, vitrine_entity model, uint32_t *root, vtr_status *status) {
    return VTR_GIVEN(scene) && VTR_RESOLVE(entities, model, root) &&
           VTR_REQUIRE(scene->entities.items[*root].role == VTR_MODEL_ROOT, "the entity is not the root of a model%s",
                       scene->entities.items[*root].role == VTR_FILE_ROOT
                           ? ", but of a scene file; find its models by their names"
                           : "");
}

static bool place(vitrine_scene *scene, vitrine_entity model, uint32_t flags, vitrine_entity *out, vtr_status *status) {
    uint32_t root, index = 0;
    if (!resolve_model(scene, model, &root, status) ||
        !VTR_REQUIRE(!(flags & ~(uint32_t)VITRINE_PLACE_OWN_MATERIALS), "unknown flags %#x", flags))
        return false;
    while (!vtr_links_match(scene->source.models.items[index].root, (vtr_link){model.slot, model.generation}))
        index++;
    if (!vtr_source_place_again(scene, index, flags & VITRINE_PLACE_OWN_MATERIALS, &root, status))
        return false;
    if (out)
        *out = VTR_HANDLE(vitrine_entity, entities, root);
    return true;
}

vitrine_result vitrine_model_place(vitrine_scene *scene, vitrine_entity model, uint32_t flags, vitrine_entity *root,
                                   vitrine_error *error) {
    if (root)
        *root = (vitrine_entity){0};
    VTR_API_RETURN(place(scene, model, flags, root, status));
}

static bool tell_clip(vtr_clips clips, uint32_t index, const char **name, double *duration_s, vtr_status *status) {
    const vtr_animation *clip = vtr_clip_at(clips, index);
    return VTR_REQUIRE(clip, "the model has no clip %u", index) && vtr_tell_animation(clip, name, duration_s);
}

vitrine_result vitrine_model_clip(const vitrine_scene *scene, vitrine_entity model, uint32_t index, const char **name,
                                  double *duration_s, vitrine_error *error) {
    uint32_t root;
    VTR_API_RETURN(resolve_model(scene, model, &root, status) &&
                   tell_clip(vtr_model_clips(scene, root), index, name, duration_s, status));
}

static bool check_pace(uint32_t layer, double speed, float weight, vtr_status *status) {
    return VTR_REQUIRE(layer < VTR_ANIMATION_LAYERS, "layers run from 0 to %d", VTR_ANIMATION_LAYERS - 1) &&
           VTR_REQUIRE(fabs(speed) <= VTR_FASTEST_CLIP, "a clip's speed is at most a million") &&
           VTR_REQUIRE(weight >= 0 && weight <= 1, "a clip's weight runs from 0 to 1");
}

static bool read_play(const vitrine_play_desc *given, vitrine_play_desc *desc, vtr_status *status) {
    return VTR_READ_DESC(given, desc, vitrine_play_desc, layer) &&
           check_pace(desc->layer, desc->speed, desc->weight, status) &&
           VTR_REQUIRE(desc->repeat <= VITRINE_REPEAT_BOUNCE, "unknown way to repeat %u", desc->repeat) &&
           VTR_REQUIRE(desc->fade_s >= 0 && desc->delay_s >= 0, "fade_s and delay_s must not be negative") &&
           VTR_REQUIRE(fabs(desc->from_s) + desc->fade_s + desc->delay_s <= VTR_LATEST_S,
                       "from_s, fade_s and delay_s must be within a billion seconds");
}

static bool play(vitrine_scene *scene, uint32_t root, const vitrine_play_desc *given, vtr_status *status) {
    const double now_s = scene->settings.in_force.time_s[0];
    const vtr_clips clips = vtr_model_clips(scene, root);
    vitrine_play_desc desc;
    uint32_t clip;
    if (!read_play(given, &desc, status) || !vtr_clip_find(clips, desc.clip ? desc.clip : "none", &clip, status))
        return false;
    vtr_track track = {.clip = clip,
                       .layer = desc.layer,
                       .repeat = desc.repeat,
                       .has_start = desc.fade_s > 0 || desc.delay_s > 0,
                       .from_s = desc.from_s,
                       .speed = desc.speed != 0 ? desc.speed : 1,
                       .fade_s = (float)desc.fade_s,
                       .weight = desc.weight > 0 ? desc.weight : 1};
    if (clip != VTR_NONE && track.speed < 0 && track.from_s == 0)
        track.from_s = vtr_clip_at(clips, clip)->duration_s;
    if (track.has_start)
        track.start_s = now_s + desc.delay_s;
    else
        track.from_s -= now_s * track.speed;
    if (!vtr_model_add_track(scene, root, track))
        return vtr_fail_memory(status);
    vtr_tracks_forget(scene->entities.items[root].tracks, now_s - REMEMBERED_S);
    return true;
}

vitrine_result vitrine_model_play(vitrine_scene *scene, vitrine_entity model, const vitrine_play_desc *desc,
                                  vitrine_error *error) {
    uint32_t root;
    VTR_API_RETURN(resolve_model(scene, model, &root, status) && play(scene, root, desc, status));
}

static bool adjust(vitrine_scene *scene, uint32_t root, uint32_t layer, double speed, float weight,
                   vtr_status *status) {
    const double now_s = scene->settings.in_force.time_s[0];
    const vtr_tracks *tracks = vtr_model_tracks(scene, root);
    if (!tracks)
        return vtr_fail_memory(status);
    vtr_track *track = vtr_track_at(*tracks, layer, now_s);
    if (!VTR_REQUIRE(track && track->clip != VTR_NONE, "the model plays nothing on layer %u", layer))
        return false;
    double elapsed_s = vtr_track_elapsed_s(track, now_s);
    const vtr_animation *clip = vtr_clip_at(vtr_model_clips(scene, root), track->clip);
    /* So that a clip that has ended turns back at once. */
    if (clip && track->repeat == VITRINE_REPEAT_ONCE)
        elapsed_s = vtr_track_time_s(track, clip->duration_s, now_s);
    track->from_s = elapsed_s - (now_s - track->start_s) * speed;
    track->speed = speed;
    track->weight = weight;
    vtr_scene_touch_pose(scene);
    return true;
}

vitrine_result vitrine_model_adjust(vitrine_scene *scene, vitrine_entity model, uint32_t layer, double speed,
                                    float weight, vitrine_error *error) {
    uint32_t root;
    VTR_API_RETURN(resolve_model(scene, model, &root, status) && check_pace(layer, speed, weight, status) &&
                   adjust(scene, root, layer, speed, weight, status));
}

static bool tell_playback(const vitrine_scene *scene, uint32_t root, uint32_t layer, vitrine_playback_info *out,
                          vtr_status *status) {
    const double now_s = scene->settings.in_force.time_s[0];
    const vtr_clips clips = vtr_model_clips(scene, root);
    vtr_track lone;
    const vtr_track *track = vtr_track_at(vtr_tracks_in_force(scene, clips, &lone), layer, now_s);
    const vtr_animation *clip = track ? vtr_clip_at(clips, track->clip) : NULL;
    vitrine_playback_info info = {0};
    if (clip) {
        const float time_s = vtr_track_time_s(track, clip->duration_s, now_s);
        info = (vitrine_playback_info){.is_playing = true,
                                       .clip = track->clip,
                                       .has_ended = track->repeat == VITRINE_REPEAT_ONCE &&
                                                    time_s == (track->speed < 0 ? 0 : clip->duration_s),
                                       .time_s = time_s,
                                       .speed = track->speed,
                                       .weight = track->weight,
                                       .fade = vtr_track_fade(track, now_s)};
    }
    return VTR_WRITE_SIZED(out, &info, vitrine_playback_info, fade);
}

vitrine_result vitrine_model_playback(vitrine_scene *scene, vitrine_entity model, uint32_t layer,
                                      vitrine_playback_info *info, vitrine_error *error) {
    uint32_t root;
    VTR_API_RETURN(resolve_model(scene, model, &root, status) && check_pace(layer, 1, 1, status) &&
                   vtr_scene_choose_animations(scene, status) && tell_playback(scene, root, layer, info, status));
}

/* What the file gave the entity, or NULL if it is no model's node. */
static const vtr_node *as_loaded(const vitrine_scene *scene, uint32_t slot) {
    const vtr_model_source *model = vtr_model_of(scene, VTR_ENTITIES, slot);
    const vtr_link link = vtr_item_link(scene, VTR_ENTITIES, slot);
    for (uint32_t i = 0; model && i < model->parts[VTR_ENTITIES].count; i++)
        if (vtr_links_match(model->parts[VTR_ENTITIES].items[i].link, link))
            return &model->layout->model.nodes.items[i];
    return NULL;
}

static void copy_parts(uint32_t parts, const vtr_transform *from, vtr_transform *to) {
    if (parts & VITRINE_JOINT_TRANSLATION)
        memcpy(to->translation_m, from->translation_m, sizeof from->translation_m);
    if (parts & VITRINE_JOINT_ROTATION)
        to->rotation = from->rotation;
    if (parts & VITRINE_JOINT_SCALE)
        to->scale = from->scale;
}

static bool set_joint(vitrine_scene *scene, uint32_t slot, uint32_t parts, const vitrine_transform *given,
                      vtr_status *status) {
    vtr_entity *entity = &scene->entities.items[slot];
    vtr_transform transform = entity->rest;
    if (!VTR_REQUIRE(parts < VTR_HOLDS_WEIGHTS, "unknown parts %#x", parts) ||
        (parts && !(VTR_GIVEN(given) && vtr_read_transform(given, &transform, status))))
        return false;
    const uint32_t released = entity->held & ~parts & (VTR_HOLDS_WEIGHTS - 1);
    const vtr_node *node = released ? as_loaded(scene, slot) : NULL;
    if (node)
        copy_parts(released, &node->transform, &entity->rest);
    copy_parts(parts, &transform, &entity->rest);
    entity->posed = entity->rest;
    entity->held = (uint8_t)(parts | (entity->held & VTR_HOLDS_WEIGHTS));
    vtr_entity_mark_moved(scene, slot);
    vtr_scene_touch_pose(scene);
    return true;
}

vitrine_result vitrine_entity_set_joint(vitrine_scene *scene, vitrine_entity entity, uint32_t parts,
                                        const vitrine_transform *transform, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   set_joint(scene, slot, parts, transform, status));
}

static bool tell_morph(const vitrine_scene *scene, const vtr_entity *entity, uint32_t index, const char **name,
                       float *weight, vtr_status *status) {
    if (!VTR_REQUIRE(index < vtr_entity_morph_count(scene, entity), "the entity has no morph target %u", index))
        return false;
    if (name)
        *name = entity->mesh == VTR_NONE ? "" : vtr_mesh_morph_name(&scene->meshes.items[entity->mesh].data, index);
    if (weight)
        *weight = scene->deformers.items[entity->deformer].weights[index];
    return true;
}

vitrine_result vitrine_entity_morph(vitrine_scene *scene, vitrine_entity entity, uint32_t index, const char **name,
                                    float *weight, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(vtr_update_now(scene, status) && VTR_RESOLVE(entities, entity, &slot) &&
                   tell_morph(scene, &scene->entities.items[slot], index, name, weight, status));
}

static bool set_morphs(vitrine_scene *scene, uint32_t slot, const float *weights, uint32_t count, vtr_status *status) {
    vtr_entity *entity = &scene->entities.items[slot];
    const uint32_t own_count = vtr_entity_morph_count(scene, entity);
    if (!VTR_REQUIRE(own_count > 0, "the entity has no morph targets") ||
        !VTR_REQUIRE(!weights || count == own_count, "the entity has %u morph targets, not %u", own_count, count))
        return false;
    for (uint32_t i = 0; weights && i < count; i++)
        if (!VTR_REQUIRE(isfinite(weights[i]), "morph weights must be finite"))
            return false;
    const vtr_node *node = weights ? NULL : as_loaded(scene, slot);
    if (weights || node)
        vtr_entity_set_rest_weights(scene, slot, weights ? weights : node->weights);
    entity->held = (uint8_t)(weights ? entity->held | VTR_HOLDS_WEIGHTS : entity->held & ~VTR_HOLDS_WEIGHTS);
    vtr_scene_touch_pose(scene);
    return true;
}

vitrine_result vitrine_entity_set_morphs(vitrine_scene *scene, vitrine_entity entity, const float *weights,
                                         uint32_t count, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   set_morphs(scene, slot, weights, count, status));
}
