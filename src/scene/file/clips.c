/* The keys that say what a model plays, and how a program has posed it. */
#include "base/number.h"
#include "scene/file/reader.h"
#include "scene/file/writer.h"

/* Each is a sum of vitrine_joint_part. */
#define HELD_NAMES "none|position|rotation|position+rotation|scale|position+scale|rotation+scale|all"

static void double_key(vtr_fields *f, const char *key, double *value, double largest) {
    if (vtr_fields_doubles(f, key, value, 1) && fabs(*value) > largest)
        (void)vtr_fields_fail(f, "%s is too large", key);
}

static void pace_keys(vtr_fields *f, vtr_track *track) {
    double_key(f, "from_s", &track->from_s, 4.0 * VTR_LATEST_S * VTR_FASTEST_CLIP);
    double_key(f, "speed", &track->speed, VTR_FASTEST_CLIP);
    vtr_fields_choice(f, "repeat", &track->repeat, "loop|once|bounce");
}

static void mix_keys(vtr_fields *f, vtr_track *track) {
    vtr_fields_floats(f, "fade_s", &track->fade_s, 1, 0, VTR_LATEST_S);
    vtr_fields_floats(f, "weight", &track->weight, 1, 0, 1);
    vtr_fields_choice(f, "layer", &track->layer, "0|1|2|3|4|5|6|7");
}

static void add_track(vtr_reader *r, uint32_t root, vtr_track track) {
    if (!vtr_fields_ok(&r->fields))
        return;
    const vtr_animation *clip = vtr_clip_at(vtr_model_clips(r->scene, root), track.clip);
    if (clip && track.speed < 0 && !vtr_fields_text(&r->fields, "from_s"))
        track.from_s = clip->duration_s;
    (void)vtr_reader_has_memory(r, vtr_model_add_track(r->scene, root, track));
}

void vtr_read_model_pace(vtr_reader *r, uint32_t root) {
    const vtr_clips clips = vtr_model_clips(r->scene, root);
    vtr_track track = VTR_TRACK_OF(VTR_NONE);
    for (uint32_t i = 0; i < clips.count; i++)
        if (clips.items[i].is_models_choice)
            track.clip = clips.items[i].index_in_model;
    pace_keys(&r->fields, &track);
    if (track.from_s != 0 || track.speed != 1 || track.repeat != VITRINE_REPEAT_LOOP)
        add_track(r, root, track);
}

void vtr_read_clip(vtr_reader *r, const char *name) {
    vtr_fields *f = &r->fields;
    const uint32_t root = vtr_reader_find(r, VTR_ENTITIES, name);
    if (root == VTR_NONE || (r->scene->entities.items[root].role != VTR_MODEL_ROOT &&
                             !vtr_fields_fail(f, "a clip takes the name of its model, and '%.80s' is none", name)))
        return;
    vtr_track track = VTR_TRACK_OF(VTR_NONE);
    const char *animation = vtr_fields_required(f, "animation");
    if (!animation)
        return;
    if (!vtr_clip_find(vtr_model_clips(r->scene, root), animation, &track.clip, r->status)) {
        r->status->code = VITRINE_ERROR_FORMAT;
        return;
    }
    pace_keys(f, &track);
    mix_keys(f, &track);
    double_key(f, "at_s", &track.start_s, 2.0 * VTR_LATEST_S);
    track.has_start = track.fade_s > 0 || vtr_fields_text(f, "at_s");
    const vtr_tracks *earlier = r->scene->entities.items[root].tracks;
    const vtr_track *last = earlier ? vtr_track_at(*earlier, track.layer, INFINITY) : NULL;
    if (last && last->has_start && (!track.has_start || track.start_s < last->start_s))
        (void)vtr_fields_fail(f, "the clips of a layer must come in the order of their at_s");
    add_track(r, root, track);
}

void vtr_write_clips(vtr_writer *w, uint32_t root) {
    const vtr_tracks *tracks = w->scene->entities.items[root].tracks;
    for (uint32_t i = 0; tracks && i < tracks->count; i++) {
        vtr_track *track = &tracks->items[i];
        vtr_track defaults = VTR_TRACK_OF(0);
        defaults.from_s = track->speed < 0 ? NAN : 0;
        vtr_write_heading(w, "clip", w->labels[VTR_ENTITIES][root].text);
        const vtr_number_text index = vtr_format_number(track->clip, 10);
        vtr_fields_put_text(&w->fields, "animation", track->clip == VTR_NONE ? "none" : index.text);
        if (track->has_start)
            vtr_fields_doubles(&w->fields, "at_s", &track->start_s, 1);
        pace_keys(vtr_writer_compare(w, track, &defaults), track);
        mix_keys(&w->fields, track);
    }
}

static void held_keys(vtr_fields *f, vtr_entity *entity) {
    uint32_t parts = entity->held & (VTR_HOLDS_WEIGHTS - 1);
    bool holds_weights = entity->held & VTR_HOLDS_WEIGHTS;
    if (!f->out || parts)
        vtr_fields_choice(f, "hold", &parts, HELD_NAMES);
    if (!f->out || holds_weights)
        vtr_fields_switch(f, "hold_morphs", &holds_weights);
    entity->held = (uint8_t)(parts | (holds_weights ? VTR_HOLDS_WEIGHTS : 0));
}

void vtr_read_pose(vtr_reader *r, uint32_t slot) {
    vtr_entity *entity = &r->scene->entities.items[slot];
    const uint32_t own_count = vtr_entity_morph_count(r->scene, entity);
    uint32_t count = 0;
    held_keys(&r->fields, entity);
    double *given = vtr_fields_list(&r->fields, "morphs", 1, &count);
    float *weights = given ? VTR_NEW(float, count) : NULL;
    if (given && vtr_reader_has_memory(r, weights) &&
        (count == own_count ||
         vtr_fields_fail(&r->fields, "the entity has %u morph targets, not %u", own_count, count))) {
        for (uint32_t i = 0; i < count; i++)
            weights[i] = (float)VTR_CLAMP(given[i], -FLT_MAX, FLT_MAX);
        vtr_entity_set_rest_weights(r->scene, slot, weights);
    }
    free(weights);
    free(given);
}

void vtr_write_pose(vtr_writer *w, uint32_t slot) {
    vtr_entity *entity = &w->scene->entities.items[slot];
    const uint32_t count = vtr_entity_morph_count(w->scene, entity);
    held_keys(vtr_writer_compare(w, NULL, NULL), entity);
    if (count > 0)
        vtr_fields_put_list(&w->fields, "morphs", w->scene->deformers.items[entity->deformer].weights + count, count,
                            8);
}
