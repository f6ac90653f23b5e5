/* What each model plays: tracks, on layers. A pose follows from them and the scene's time alone. */
#ifndef VTR_SCENE_PLAYLIST_H
#define VTR_SCENE_PLAYLIST_H
#include "asset/animation.h"
#include "base/status.h"
#include <vitrine/models.h>

enum { VTR_ANIMATION_LAYERS = 8, VTR_MOST_BLENDED = 32 };
#define VTR_FASTEST_CLIP 1e6f
#define VTR_LATEST_S 1e9f

typedef struct {
    uint32_t clip; /* An index among the model's animations. VTR_NONE: the layer falls silent. */
    uint32_t layer;
    vitrine_repeat repeat;
    bool has_start; /* Without one it has always played, and `start_s` is 0. */
    double start_s; /* On the scene's clock. */
    double from_s;  /* The clip's time then. */
    double speed;
    float fade_s, weight;
} vtr_track;

#define VTR_TRACK_OF(clip_index) ((vtr_track){.clip = (clip_index), .speed = 1, .weight = 1})

/* By layer, and then by start. */
typedef VTR_ARRAY(vtr_track) vtr_tracks;

/* A model's animations, which are neighbours in the scene's list. */
typedef struct {
    vtr_animation *items;
    uint32_t count;
} vtr_clips;

/* One clip's part in a pose. */
typedef struct {
    vtr_animation *animation;
    uint32_t layer;
    float time_s;
    float share; /* Those of a layer add up to at most 1; the remainder is what lies below. */
} vtr_voice;

vtr_clips vtr_model_clips(const vitrine_scene *scene, uint32_t root);
/* Those of the model after `before`'s; start from a zeroed one. The count is 0 at the end. */
vtr_clips vtr_next_clips(const vitrine_scene *scene, vtr_clips before);
/* NULL if there is none of that index. */
vtr_animation *vtr_clip_at(vtr_clips clips, uint32_t index_in_model);
/* `wanted` is an index, a name or "none", which gives VTR_NONE. A failure lists the model's clips. */
bool vtr_clip_find(vtr_clips clips, const char *wanted, uint32_t *index_in_model, vtr_status *status);

/* Gives the model the clip that it plays until it has tracks. */
bool vtr_model_choose_animation(vitrine_scene *scene, uint32_t root, const char *wanted, vtr_status *status);
/* Marks the animations that the settings and the tracks want. */
bool vtr_scene_choose_animations(vitrine_scene *scene, vtr_status *status);

/* The tracks in force, once animations have been chosen. `lone` gives room for one. */
vtr_tracks vtr_tracks_in_force(const vitrine_scene *scene, vtr_clips clips, vtr_track *lone);
/* The track that has begun last on the layer, or NULL. */
vtr_track *vtr_track_at(vtr_tracks tracks, uint32_t layer, double time_s);
float vtr_track_fade(const vtr_track *track, double time_s);
/* Before it is brought within the clip, and after. */
double vtr_track_elapsed_s(const vtr_track *track, double time_s);
float vtr_track_time_s(const vtr_track *track, float duration_s, double time_s);
/* Lowest layer and oldest first. Returns how many. */
uint32_t vtr_tracks_mix(vtr_tracks tracks, vtr_clips clips, double time_s, vtr_voice voices[VTR_MOST_BLENDED]);

/* Gives the model tracks of its own, if it has none yet, which play what it played. NULL when memory has run out. */
vtr_tracks *vtr_model_tracks(vitrine_scene *scene, uint32_t root);
/* Replaces the layer's tracks that start later, or without a start all of them. False when memory has run out. */
bool vtr_model_add_track(vitrine_scene *scene, uint32_t root, vtr_track track);
/* Drops the tracks that others had wholly replaced by then. */
void vtr_tracks_forget(vtr_tracks *tracks, double time_s);

#endif
