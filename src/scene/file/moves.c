/* Cubic Hermite curves in time, so that speed is continuous however the keys are spaced. */
#include "scene/file/moves.h"
#include "scene/scene.h"

typedef enum { POSITION, TARGET, ZOOM } track;

typedef struct {
    double at[3];
} value;

static vtr_path *path_of(const vitrine_scene *scene, uint32_t slot) {
    for (uint32_t i = 0; i < scene->source.paths.count; i++)
        if (vtr_links_match(scene->source.paths.items[i].entity, vtr_item_link(scene, VTR_ENTITIES, slot)))
            return &scene->source.paths.items[i];
    return NULL;
}

vtr_path *vtr_move_of(const vitrine_scene *scene, uint32_t slot) {
    vtr_path *path = path_of(scene, slot);
    return path && path->keys.count > 0 ? path : NULL;
}

bool vtr_move_add_key(vitrine_scene *scene, uint32_t slot, const vtr_move_key *key) {
    vtr_path *path = path_of(scene, slot), fresh = {.entity = vtr_item_link(scene, VTR_ENTITIES, slot)};
    if (!path && !VTR_RESERVE(&scene->source.paths, (size_t)scene->source.paths.count + 1))
        return false;
    vtr_path *grown = path ? path : &fresh;
    if (!VTR_RESERVE(&grown->keys, (size_t)grown->keys.count + 1))
        return false;
    vtr_move_key *keys = grown->keys.items;
    uint32_t place = grown->keys.count;
    while (place > 0 && keys[place - 1].time_s >= key->time_s)
        place--;
    if (place == grown->keys.count || keys[place].time_s != key->time_s)
        memmove(keys + place + 1, keys + place, (grown->keys.count++ - place) * sizeof *keys);
    keys[place] = *key;
    if (!path)
        scene->source.paths.items[scene->source.paths.count++] = fresh;
    vtr_scene_touch_structure(scene);
    return true;
}

void vtr_move_remove(vitrine_scene *scene, uint32_t slot) {
    vtr_path *path = vtr_move_of(scene, slot);
    if (!path)
        return;
    path->entity = (vtr_link){0};
    vtr_source_prune(scene);
    scene->entities.items[slot].posed = scene->entities.items[slot].rest;
    vtr_scene_touch_structure(scene);
}

/* A key without a lens has that of the nearest before it, or else after it. 0 if none has one. */
static float fov_at(const vtr_path *path, uint32_t key) {
    for (uint32_t i = key + 1; i-- > 0;)
        if (path->keys.items[i].fov_rad > 0)
            return path->keys.items[i].fov_rad;
    for (uint32_t i = key; i < path->keys.count; i++)
        if (path->keys.items[i].fov_rad > 0)
            return path->keys.items[i].fov_rad;
    return 0;
}

/* A zoom looks steady when the magnification grows by the same factor each second. */
static value value_at(const vtr_path *path, uint32_t key, track which) {
    const double *point = which == POSITION ? path->keys.items[key].position_m : path->keys.items[key].target_m;
    return which == ZOOM ? (value){{log(tan(fov_at(path, key) / 2.0))}} : (value){{point[0], point[1], point[2]}};
}

static double span_s(const vtr_path *path, uint32_t leg) {
    return path->keys.items[leg + 1].time_s - path->keys.items[leg].time_s;
}

static value mean_velocity(const vtr_path *path, uint32_t leg, track which) {
    value from = value_at(path, leg, which), velocity = value_at(path, leg + 1, which);
    for (int i = 0; i < 3; i++)
        velocity.at[i] = (velocity.at[i] - from.at[i]) / span_s(path, leg);
    return velocity;
}

static double length(value v) {
    return sqrt(v.at[0] * v.at[0] + v.at[1] * v.at[1] + v.at[2] * v.at[2]);
}

/* That of the parabola through three keys, limited as Fritsch and Carlson do, so that a key which repeats a value
 * holds it, and a short leg is not overshot. */
static value curve_velocity(const vtr_path *path, uint32_t key, track which) {
    const value before = mean_velocity(path, key - 1, which), after = mean_velocity(path, key, which);
    const double share = span_s(path, key - 1) / (span_s(path, key - 1) + span_s(path, key));
    value velocity;
    for (int i = 0; i < 3; i++)
        velocity.at[i] = before.at[i] + (after.at[i] - before.at[i]) * share;
    const bool turns_back = which == ZOOM && before.at[0] * after.at[0] < 0;
    const double speed = length(velocity), limit = turns_back ? 0 : 3 * fmin(length(before), length(after));
    for (int i = 0; speed > limit && i < 3; i++)
        velocity.at[i] *= limit / speed;
    return velocity;
}

/* At `key`, which is one end of `leg`. */
static value velocity_at(const vtr_path *path, uint32_t leg, uint32_t key, track which) {
    const vtr_move_key *keys = path->keys.items;
    const bool is_end = key == 0 || key + 1 == path->keys.count;
    if (keys[key].ease == VITRINE_EASE_ON || (keys[key].ease == VITRINE_EASE_AUTO && is_end))
        return (value){{0}};
    const uint32_t other = key == leg ? leg - 1 : key;
    if (is_end || keys[leg].leg == VITRINE_LEG_LINE || keys[other].leg == VITRINE_LEG_CUT)
        return mean_velocity(path, leg, which);
    return keys[other].leg == VITRINE_LEG_LINE ? mean_velocity(path, other, which) : curve_velocity(path, key, which);
}

static value sample(const vtr_path *path, uint32_t leg, double time_s, track which) {
    const vtr_move_key *first = &path->keys.items[leg];
    value result = value_at(path, leg, which);
    if (leg + 1 == path->keys.count || time_s <= first->time_s || first->leg == VITRINE_LEG_CUT)
        return result;
    const double span = span_s(path, leg), t = (time_s - first->time_s) / span, u = 1 - t;
    const value to = value_at(path, leg + 1, which);
    const value leaving = velocity_at(path, leg, leg, which), arriving = velocity_at(path, leg, leg + 1, which);
    for (int i = 0; i < 3; i++)
        result.at[i] +=
            t * t * (1 + 2 * u) * (to.at[i] - result.at[i]) + t * u * span * (u * leaving.at[i] - t * arriving.at[i]);
    return result;
}

void vtr_move_play(vitrine_scene *scene, const vtr_path *path, double time_s) {
    const uint32_t slot = path->entity.slot;
    uint32_t leg = 0;
    while (leg + 1 < path->keys.count && path->keys.items[leg + 1].time_s <= time_s)
        leg++;
    const value position = sample(path, leg, time_s, POSITION), target = sample(path, leg, time_s, TARGET);
    vtr_transform *posed = &scene->entities.items[slot].posed;
    memcpy(posed->translation_m, position.at, sizeof position.at);
    posed->rotation = vtr_rotation_towards(position.at, target.at);
    vtr_entity_mark_moved(scene, slot);
    for (uint32_t i = 0; i < scene->cameras.count; i++)
        if (scene->cameras.items[i].entity == slot && fov_at(path, leg) > 0)
            scene->cameras.items[i].data.lens.vertical_fov_rad =
                (float)(2 * atan(exp(sample(path, leg, time_s, ZOOM).at[0])));
}
