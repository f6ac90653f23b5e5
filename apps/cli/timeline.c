/* From a frame's number to the scene's time and the turntable's angle. Neither depends on the frames before. */
#include "cli.h"
#include <math.h>

static vitrine_result read_setting(const vitrine_scene *scene, const char *name, double *value, vitrine_error *error) {
    char text[64] = "";
    const vitrine_result result = vitrine_scene_get(scene, name, text, sizeof text, error);
    *value = strtod(text, NULL);
    return result;
}

vitrine_result cli_timeline_begin(const cli_options *options, uint32_t frame_count, const vitrine_scene *scene,
                                  cli_timeline *timeline, vitrine_error *error) {
    *timeline = (cli_timeline){.frames_a_turn = options->turntable ? frame_count : 0};
    vitrine_result result = read_setting(scene, "time", &timeline->start_s, error);
    result = result ? result : read_setting(scene, "fps", &timeline->fps, error);
    result = result ? result : read_setting(scene, "camera.turn", &timeline->turn_deg, error);
    return result ? result : read_setting(scene, "camera.turn_rate", &timeline->turn_rate, error);
}

double cli_timeline_seconds(const cli_timeline *timeline, uint32_t frame) {
    return timeline->start_s + frame / timeline->fps;
}

vitrine_result cli_timeline_seek(const cli_timeline *timeline, uint32_t frame, vitrine_scene *scene,
                                 vitrine_error *error) {
    const double time_s = cli_timeline_seconds(timeline, frame);
    vitrine_result result = vitrine_scene_set_numbers(scene, "time", &time_s, 1, error);
    if (result || !timeline->frames_a_turn)
        return result;
    /* The rate gives motion and its blur. It is kept as a float, so the angle makes up for its rounding. */
    const double rate = (float)(timeline->turn_rate + 360 * timeline->fps / timeline->frames_a_turn);
    const double turn =
        fmod(timeline->turn_deg + 360.0 * frame / timeline->frames_a_turn + (timeline->turn_rate - rate) * time_s, 360);
    result = vitrine_scene_set_numbers(scene, "camera.turn_rate", &rate, 1, error);
    return result ? result : vitrine_scene_set_numbers(scene, "camera.turn", &turn, 1, error);
}
