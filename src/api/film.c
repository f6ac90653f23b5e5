/* Keys and sequences. */
#include "api/api.h"
#include "base/number.h"
#include "scene/file/moves.h"

static bool add_key(vitrine_scene *scene, uint32_t slot, const vitrine_key_desc *given, vtr_status *status) {
    vitrine_key_desc desc;
    if (!VTR_READ_DESC(given, &desc, vitrine_key_desc, leg))
        return false;
    vtr_move_key key = {.time_s = desc.time_s, .fov_rad = desc.vertical_fov_rad, .ease = desc.ease, .leg = desc.leg};
    bool is_finite = fabs(desc.time_s) <= FLT_MAX;
    for (int i = 0; i < 3; i++) {
        key.position_m[i] = desc.position_m[i];
        key.target_m[i] = desc.target_m[i];
        is_finite &= fabs(desc.position_m[i]) <= FLT_MAX && fabs(desc.target_m[i]) <= FLT_MAX;
    }
    return VTR_REQUIRE(is_finite, "a key's time, position and target must be finite") &&
           VTR_REQUIRE(key.fov_rad >= 0 && key.fov_rad < VTR_PI, "the field of view must be from 0 to below pi") &&
           VTR_REQUIRE(desc.ease <= VITRINE_EASE_ON, "unknown ease %u", desc.ease) &&
           VTR_REQUIRE(desc.leg <= VITRINE_LEG_CUT, "unknown leg %u", desc.leg) &&
           (vtr_move_add_key(scene, slot, &key) || vtr_fail_memory(status));
}

vitrine_result vitrine_entity_add_key(vitrine_scene *scene, vitrine_entity entity, const vitrine_key_desc *desc,
                                      vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) && add_key(scene, slot, desc, status));
}

static bool get_key(const vtr_path *path, uint32_t index, vitrine_key_desc *out, vtr_status *status) {
    if (!VTR_REQUIRE(path && index < path->keys.count, "there is no key %u", index))
        return false;
    const vtr_move_key *key = &path->keys.items[index];
    vitrine_key_desc desc = {
        .vertical_fov_rad = key->fov_rad, .time_s = key->time_s, .ease = key->ease, .leg = key->leg};
    memcpy(desc.position_m, key->position_m, sizeof desc.position_m);
    memcpy(desc.target_m, key->target_m, sizeof desc.target_m);
    return VTR_WRITE_SIZED(out, &desc, vitrine_key_desc, leg);
}

vitrine_result vitrine_entity_get_key(const vitrine_scene *scene, vitrine_entity entity, uint32_t index,
                                      vitrine_key_desc *key, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   get_key(vtr_move_of(scene, slot), index, key, status));
}

static bool clear_keys(vitrine_scene *scene, vitrine_entity entity, vtr_status *status) {
    uint32_t slot;
    if (!VTR_RESOLVE(entities, entity, &slot))
        return false;
    vtr_move_remove(scene, slot);
    return true;
}

vitrine_result vitrine_entity_clear_keys(vitrine_scene *scene, vitrine_entity entity, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && clear_keys(scene, entity, status));
}

/* The struct of settings holds floats, in which 29.97 frames a second would drift. */
static double number_of(const vitrine_scene *scene, uint32_t row) {
    char text[VTR_SETTING_MAX_TEXT];
    double number = 0;
    vtr_settings_format(&scene->settings, row, text);
    vtr_parse_numbers(text, &number, 1);
    return number;
}

static bool begin(const vitrine_scene *scene, uint32_t frames_a_turn, vitrine_sequence *out, vtr_status *status) {
    const vitrine_sequence sequence = {.frames_a_turn = frames_a_turn,
                                       .start_s = number_of(scene, VTR_SETTING_time_s),
                                       .fps = number_of(scene, VTR_SETTING_fps),
                                       .turn_deg = number_of(scene, VTR_SETTING_turn_deg),
                                       .turn_rate = number_of(scene, VTR_SETTING_turn_rate)};
    return VTR_WRITE_SIZED(out, &sequence, vitrine_sequence, turn_rate);
}

vitrine_result vitrine_sequence_begin(const vitrine_scene *scene, uint32_t frames_a_turn, vitrine_sequence *sequence,
                                      vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && begin(scene, frames_a_turn, sequence, status));
}

static bool set_number(vitrine_scene *scene, uint32_t row, double number, vtr_status *status) {
    return vtr_settings_set_numbers(&scene->settings, VTR_LAYER_USER, row, &number, 1, status);
}

static bool set_moment(vitrine_scene *scene, const vitrine_sequence *sequence, double time_s, double turn_deg,
                       double turn_rate, vtr_status *status) {
    return set_number(scene, VTR_SETTING_time_s, time_s, status) &&
           (!sequence->frames_a_turn || (set_number(scene, VTR_SETTING_turn_rate, turn_rate, status) &&
                                         set_number(scene, VTR_SETTING_turn_deg, turn_deg, status)));
}

static bool seek(vitrine_scene *scene, const vitrine_sequence *s, uint32_t frame, vtr_status *status) {
    const double time_s = s->start_s + frame / s->fps, step_deg = s->frames_a_turn ? 360.0 / s->frames_a_turn : 0;
    /* The rate gives motion and its blur. It is kept as a float, so the angle makes up for its rounding. */
    const double rate = (float)(s->turn_rate + step_deg * s->fps);
    return set_moment(scene, s, time_s, fmod(s->turn_deg + step_deg * frame + (s->turn_rate - rate) * time_s, 360),
                      rate, status);
}

vitrine_result vitrine_sequence_seek(vitrine_scene *scene, const vitrine_sequence *sequence, uint32_t frame,
                                     vitrine_error *error) {
    vitrine_sequence own;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_READ_DESC(sequence, &own, vitrine_sequence, turn_rate) &&
                   VTR_REQUIRE(own.fps > 0, "fps must be above 0") && seek(scene, &own, frame, status));
}

vitrine_result vitrine_sequence_end(vitrine_scene *scene, const vitrine_sequence *sequence, vitrine_error *error) {
    vitrine_sequence own;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_READ_DESC(sequence, &own, vitrine_sequence, turn_rate) &&
                   set_moment(scene, &own, own.start_s, own.turn_deg, own.turn_rate, status));
}
