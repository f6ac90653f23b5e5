#include "render/taa/taa.h"

#define HASH(hash, value) vtr_hash(hash, &(value), sizeof(value))

static uint64_t hash_settings(uint64_t hash, vtr_settings settings) {
    settings.time_s[0] = 0;
#define VTR_SWITCH(field, ...) hash = HASH(hash, settings.field);
#define VTR_INTEGER VTR_SWITCH
#define VTR_NUMBER VTR_SWITCH
#define VTR_DOUBLES VTR_SWITCH
#define VTR_CHOICE VTR_SWITCH
#define VTR_TEXT(field, ...) hash = vtr_hash(hash, settings.field, strlen(settings.field) + 1);
#include "scene/settings/rows.def"
    return hash;
}

static bool changes_with_time(const vtr_frame *frame) {
    return frame->scene->is_playing || vtr_nature_moves(&frame->scene->nature) ||
           vtr_environment_parse(frame->settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_SKY;
}

uint64_t vtr_picture_signature(const vtr_frame *frame) {
    const vitrine_scene *scene = frame->scene;
    const uint64_t revisions[] = {scene->clock, scene->moves_dropped + scene->moves.count};
    uint64_t hash = hash_settings(HASH(VTR_HASH_START, revisions), *frame->settings);
    hash = HASH(HASH(hash, frame->view.world_from_view), frame->view.focal_px);
    hash = vtr_hash(hash, scene->lights.items, scene->lights.count * sizeof *scene->lights.items);
    if (frame->gi.is_catching_up)
        hash = HASH(hash, frame->index);
    return changes_with_time(frame) ? HASH(hash, frame->settings->time_s) : hash;
}
