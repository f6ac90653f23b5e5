/* A model's tracks: their clocks, their cross-fades, and adding to them. */
#include "scene/scene.h"

float vtr_track_fade(const vtr_track *track, double time_s) {
    if (!track->has_start || time_s >= track->start_s + track->fade_s)
        return 1;
    return time_s <= track->start_s ? 0 : (float)((time_s - track->start_s) / track->fade_s);
}

double vtr_track_elapsed_s(const vtr_track *track, double time_s) {
    return track->from_s + (time_s - track->start_s) * track->speed;
}

float vtr_track_time_s(const vtr_track *track, float duration_s, double time_s) {
    const double elapsed_s = vtr_track_elapsed_s(track, time_s);
    /* The very end shows the last key, not the first; and before the scene's time begins, nothing has moved. */
    const bool is_outside = elapsed_s > duration_s || (elapsed_s < 0 && (time_s > 0 || track->speed < 0));
    if (!is_outside || track->repeat == VITRINE_REPEAT_ONCE || duration_s <= 0)
        return (float)VTR_CLAMP(elapsed_s, 0, duration_s);
    const double period_s = track->repeat == VITRINE_REPEAT_BOUNCE ? 2.0 * duration_s : duration_s;
    const double phase_s = fmod(elapsed_s, period_s) + (elapsed_s < 0 ? period_s : 0);
    return (float)(phase_s > duration_s ? period_s - phase_s : phase_s);
}

vtr_track *vtr_track_at(vtr_tracks tracks, uint32_t layer, double time_s) {
    for (uint32_t i = tracks.count; i-- > 0;)
        if (tracks.items[i].layer == layer && (!tracks.items[i].has_start || tracks.items[i].start_s <= time_s))
            return &tracks.items[i];
    return NULL;
}

/* Each track fades in over all the earlier ones of its layer, so a fade may begin in the middle of another. */
uint32_t vtr_tracks_mix(vtr_tracks tracks, vtr_clips clips, double time_s, vtr_voice voices[VTR_MOST_BLENDED]) {
    uint32_t first = VTR_MOST_BLENDED, layer = VTR_NONE;
    float uncovered = 1;
    for (uint32_t i = tracks.count; i-- > 0 && first > 0;) {
        const vtr_track *track = &tracks.items[i];
        if (track->layer != layer)
            uncovered = 1;
        layer = track->layer;
        const float fade = vtr_track_fade(track, time_s), share = uncovered * fade * track->weight;
        uncovered *= 1 - fade;
        vtr_animation *animation = share > 0 ? vtr_clip_at(clips, track->clip) : NULL;
        if (animation)
            voices[--first] =
                (vtr_voice){animation, layer, vtr_track_time_s(track, animation->duration_s, time_s), share};
    }
    memmove(voices, voices + first, (VTR_MOST_BLENDED - first) * sizeof *voices);
    return VTR_MOST_BLENDED - first;
}

vtr_tracks *vtr_model_tracks(vitrine_scene *scene, uint32_t root) {
    vtr_entity *entity = &scene->entities.items[root];
    if (entity->tracks)
        return entity->tracks;
    vtr_tracks *tracks = VTR_NEW(vtr_tracks, 1);
    if (!tracks || !VTR_RESERVE(tracks, 1)) {
        free(tracks);
        return NULL;
    }
    const vtr_clips clips = vtr_model_clips(scene, root);
    for (uint32_t i = 0; i < clips.count && tracks->count == 0; i++)
        if (clips.items[i].is_models_choice)
            tracks->items[tracks->count++] = VTR_TRACK_OF(clips.items[i].index_in_model);
    return entity->tracks = tracks;
}

bool vtr_model_add_track(vitrine_scene *scene, uint32_t root, vtr_track track) {
    vtr_tracks *tracks = vtr_model_tracks(scene, root);
    if (!tracks || !VTR_RESERVE(tracks, (size_t)tracks->count + 1))
        return false;
    uint32_t kept = 0, place = 0;
    for (uint32_t i = 0; i < tracks->count; i++) {
        const vtr_track old = tracks->items[i];
        if (old.layer == track.layer && (!track.has_start || (old.has_start && old.start_s > track.start_s)))
            continue;
        tracks->items[kept++] = old;
        place += old.layer <= track.layer;
    }
    memmove(tracks->items + place + 1, tracks->items + place, (kept - place) * sizeof track);
    tracks->items[place] = track;
    tracks->count = kept + 1;
    scene->playing_revision++;
    vtr_scene_touch_pose(scene);
    return true;
}

void vtr_tracks_forget(vtr_tracks *tracks, double time_s) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < tracks->count; i++) {
        const vtr_track track = tracks->items[i];
        while (kept > 0 && tracks->items[kept - 1].layer == track.layer && vtr_track_fade(&track, time_s) == 1)
            kept--;
        tracks->items[kept++] = track;
    }
    tracks->count = kept;
}
