/* Which animations play. */
#include "base/number.h"
#include "scene/choices.h"
#include "scene/scene.h"

static vtr_link root_of(const vtr_animation *animation) {
    return (vtr_link){animation->model_slot, animation->model_generation};
}

vtr_clips vtr_next_clips(const vitrine_scene *scene, vtr_clips before) {
    const uint32_t first = before.items ? (uint32_t)(before.items - scene->animations.items) + before.count : 0;
    if (first == scene->animations.count)
        return (vtr_clips){0};
    vtr_clips clips = {&scene->animations.items[first], 1};
    while (first + clips.count < scene->animations.count &&
           vtr_links_match(root_of(&clips.items[clips.count]), root_of(clips.items)))
        clips.count++;
    return clips;
}

vtr_clips vtr_model_clips(const vitrine_scene *scene, uint32_t root) {
    const vtr_link link = vtr_item_link(scene, VTR_ENTITIES, root);
    vtr_clips clips = vtr_next_clips(scene, (vtr_clips){0});
    while (clips.count > 0 && !vtr_links_match(root_of(clips.items), link))
        clips = vtr_next_clips(scene, clips);
    return clips;
}

vtr_animation *vtr_clip_at(vtr_clips clips, uint32_t index_in_model) {
    for (uint32_t i = 0; i < clips.count; i++)
        if (clips.items[i].index_in_model == index_in_model)
            return &clips.items[i];
    return NULL;
}

static vtr_animation *find_named(vtr_clips clips, const char *name) {
    for (uint32_t i = 0; i < clips.count; i++)
        if (clips.items[i].name && strcmp(clips.items[i].name, name) == 0)
            return &clips.items[i];
    return NULL;
}

static const char *clip_name(const void *animations, uint32_t index) {
    return ((const vtr_animation *)animations)[index].name;
}

bool vtr_clip_find(vtr_clips clips, const char *wanted, uint32_t *index_in_model, vtr_status *status) {
    *index_in_model = VTR_NONE;
    if (strcmp(wanted, "none") == 0)
        return true;
    uint32_t index;
    const vtr_animation *found = vtr_parse_index(wanted, &index) ? vtr_clip_at(clips, index) : NULL;
    if (!found)
        found = find_named(clips, wanted);
    if (!found)
        return vtr_fail_choice(status, "animation", wanted, "model",
                               (vtr_choices){clips.items, clips.count, clip_name});
    *index_in_model = found->index_in_model;
    return true;
}

bool vtr_model_choose_animation(vitrine_scene *scene, uint32_t root, const char *wanted, vtr_status *status) {
    const vtr_clips clips = vtr_model_clips(scene, root);
    uint32_t chosen;
    if (!vtr_clip_find(clips, wanted, &chosen, status)) {
        status->code = VITRINE_ERROR_FORMAT;
        return false;
    }
    for (uint32_t i = 0; i < clips.count; i++)
        clips.items[i].is_models_choice = clips.items[i].index_in_model == chosen;
    return true;
}

static const vtr_tracks *own_tracks(const vitrine_scene *scene, vtr_clips clips) {
    const vtr_link root = root_of(clips.items);
    return vtr_item_is_live(scene, VTR_ENTITIES, root) ? scene->entities.items[root.slot].tracks : NULL;
}

/* `asked` may be another model's, or NULL. */
static void want(const vitrine_scene *scene, vtr_clips clips, const vtr_animation *asked, bool rests) {
    const bool is_asked = asked && vtr_links_match(root_of(asked), root_of(clips.items));
    const vtr_tracks *tracks = rests || is_asked ? NULL : own_tracks(scene, clips);
    for (vtr_animation *animation = clips.items; animation < clips.items + clips.count; animation++) {
        animation->follows_tracks = tracks != NULL;
        animation->is_wanted = !rests && !tracks && (is_asked ? animation == asked : animation->is_models_choice);
        for (uint32_t i = 0; tracks && i < tracks->count; i++)
            animation->is_wanted |= tracks->items[i].clip == animation->index_in_model;
    }
}

bool vtr_scene_choose_animations(vitrine_scene *scene, vtr_status *status) {
    const char *wanted = scene->settings.in_force.animation;
    const vtr_clips all = {scene->animations.items, scene->animations.count};
    const bool rests = strcmp(wanted, "none") == 0;
    uint32_t index;
    const bool is_index = vtr_parse_index(wanted, &index) && index < all.count;
    const bool is_name = !rests && !is_index && strcmp(wanted, "auto") != 0;
    if (is_name && !find_named(all, wanted))
        return vtr_fail_choice(status, "animation", wanted, "scene", (vtr_choices){all.items, all.count, clip_name});
    const vtr_animation *numbered = is_index ? &all.items[index] : NULL;
    for (vtr_clips clips = {0}; (clips = vtr_next_clips(scene, clips)).count > 0;)
        want(scene, clips, is_name ? find_named(clips, wanted) : numbered, rests);
    return true;
}

vtr_tracks vtr_tracks_in_force(const vitrine_scene *scene, vtr_clips clips, vtr_track *lone) {
    const vtr_tracks *own = clips.count > 0 && clips.items[0].follows_tracks ? own_tracks(scene, clips) : NULL;
    if (own)
        return *own;
    for (uint32_t i = 0; i < clips.count; i++) {
        if (clips.items[i].is_wanted) {
            *lone = VTR_TRACK_OF(clips.items[i].index_in_model);
            return (vtr_tracks){.items = lone, .count = 1};
        }
    }
    return (vtr_tracks){0};
}
