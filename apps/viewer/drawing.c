/* What to draw next. While things move: real-time frames, as large as the frame time allows. Once they rest: the still,
 * a sample at a time. After that: nothing, unless the panel changes. */
#include "viewer.h"

#define LONGEST_DEAF_S 0.05
#define REST_AFTER_S 0.25
#define SMALLEST_SCALE 0.2
#define SCALE_STEP 0.05
enum { FRAMES_BEFORE_SHRINKING = 6, FRAMES_BEFORE_GROWING = 20 };

bool viewer_has_weather(const viewer *v) {
    if (!v->path)
        return false;
    const char *dot = strrchr(v->path, '.');
    return strncmp(v->path, "builtin:", strlen("builtin:")) == 0 || (dot && strcmp(dot, ".ini") == 0);
}

bool viewer_is_playing(const viewer *v) {
    return v->path && !v->is_paused && v->width > 0 &&
           (v->options->frames > 0 || v->info.animations > 0 || viewer_has_weather(v) ||
            v->time_s < viewer_move_end_s(v) || strcmp(viewer_get(v, "camera.turn_rate"), "0") != 0);
}

static int ascending(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* The median, so that one frame spent on a new pipeline does not count. */
double viewer_recent_ms(const viewer_pace *pace, uint32_t frames) {
    float recent[FRAME_RING];
    frames = frames < pace->frame_count ? frames : pace->frame_count;
    for (uint32_t i = 0; i < frames; i++)
        recent[i] = pace->frame_ms[(pace->frame_count - 1 - i) % FRAME_RING];
    qsort(recent, frames, sizeof *recent, ascending);
    return frames ? recent[frames / 2] : 0;
}

static double target_ms(const viewer *v) {
    /* Intrinsics are in pixels, and so hold only at full size. */
    if (strcmp(viewer_get(v, "camera.intrinsics"), "auto") != 0)
        return INFINITY;
    const char *fps = viewer_get(v, "view.target_fps");
    return 1000 / (strcmp(fps, "auto") != 0 ? strtod(fps, NULL) : v->on_cpu ? 15 : 50);
}

/* In steps and not often, since each new size drops the history. */
static void adapt_scale(viewer *v) {
    viewer_pace *pace = &v->pace;
    const double load = viewer_recent_ms(pace, FRAMES_BEFORE_SHRINKING - 1) / target_ms(v),
                 grown = pace->scale + SCALE_STEP;
    double scale = pace->scale;
    if (isinf(target_ms(v)))
        scale = 1;
    else if (pace->frames_at_scale >= FRAMES_BEFORE_SHRINKING && load > 1)
        scale = fmax(floor(scale / sqrt(load) / SCALE_STEP) * SCALE_STEP, SMALLEST_SCALE);
    else if (pace->frames_at_scale >= FRAMES_BEFORE_GROWING && load * grown * grown < 1.05 * scale * scale)
        scale = fmin(load < 0.5 ? grown + 2 * SCALE_STEP : grown, 1);
    pace->frames_at_scale = fabs(scale - pace->scale) < SCALE_STEP / 2 ? pace->frames_at_scale + 1 : 0;
    pace->scale = scale;
}

static void check_frame(viewer *v, vitrine_result result, const vitrine_error *error) {
    if (viewer_check(v, result, error))
        return;
    /* A wrong setting or a bad environment can be mended in the window. A failed device cannot. */
    v->is_stuck = true;
    v->has_failed = v->quits =
        result == VITRINE_ERROR_DEVICE || result == VITRINE_ERROR_VALIDATION || result == VITRINE_ERROR_MEMORY;
    if ((result == VITRINE_ERROR_FILE || result == VITRINE_ERROR_FORMAT) && viewer_is_chosen(v, "environment"))
        viewer_set(v, "environment", NULL);
}

static uint32_t scaled(uint32_t side, double scale) {
    return (uint32_t)fmax(round(side * scale), 1);
}

/* A traced sample can take seconds, so it gives way to waiting input, and goes on afterwards. */
static int input_waits(void *user, float fraction) {
    (void)fraction;
    const viewer *v = user;
    return system_now_s() > v->pace.sample_began_s + LONGEST_DEAF_S && v->sdl.WaitEventTimeout(NULL, 0);
}

static void draw_scene(viewer *v, bool is_moving) {
    viewer_pace *pace = &v->pace;
    if (is_moving)
        adapt_scale(v);
    if (!is_moving && pace->samples_drawn++ == 0)
        pace->drawn_at_s = 0;
    if (is_moving || (pace->samples_drawn == 1 && !pace->was_interrupted))
        vitrine_scene_set_numbers(v->scene, "time", &v->time_s, 1, NULL);
    const double scale = is_moving ? pace->scale : 1;
    vitrine_error error;
    const vitrine_frame_desc *desc =
        VITRINE_FRAME_DESC(.kind = is_moving ? VITRINE_FRAME_REALTIME : VITRINE_FRAME_REFINING,
                           .width = scaled(v->width, scale), .height = scaled(v->height, scale),
                           .cut = pace->samples_drawn == 1 && !pace->was_interrupted, .present = &v->present,
                           .on_progress = input_waits, .user = v);
    pace->sample_began_s = system_now_s();
    const vitrine_result result = vitrine_render(v->renderer, v->scene, desc, &error);
    pace->was_interrupted = result == VITRINE_ERROR_CANCELLED;
    pace->samples_drawn -= pace->was_interrupted;
    check_frame(v, pace->was_interrupted ? vitrine_present(v->renderer, &v->present, &error) : result, &error);
    if (v->tab == TAB_FIGURES && !v->quits)
        viewer_note_figures(v);
    if (is_moving && pace->drawn_at_s > 0)
        pace->frame_ms[pace->frame_count++ % FRAME_RING] = (float)(1000 * (system_now_s() - pace->drawn_at_s));
    pace->drawn_at_s = is_moving ? system_now_s() : 0;
    v->ui_frames_owed += !is_moving && v->ui_frames_owed == 0;
}

bool viewer_draw(viewer *v) {
    if (v->width == 0 || v->height == 0)
        return false;
    if (*v->message && system_now_s() > v->message_until_s) {
        v->message[0] = '\0';
        v->ui_frames_owed = 1;
    }
    const bool can_draw = v->path && !v->is_stuck;
    const bool is_owed = can_draw && v->pace.samples_drawn < strtoul(viewer_get(v, "samples"), NULL, 10);
    if (!is_owed && v->ui_frames_owed == 0)
        return false;
    v->ui_frames_owed -= v->ui_frames_owed > 0;
    viewer_build_ui(v);
    v->present.flags = (viewer_is_on(v, "view.vsync") ? 0 : VITRINE_PRESENT_NO_VSYNC) |
                       (viewer_is_on(v, "view.srgb_surface") ? VITRINE_PRESENT_SRGB_SURFACE : 0);
    if (is_owed) {
        draw_scene(v, system_now_s() < v->pace.moved_at_s + REST_AFTER_S);
        return true;
    }
    vitrine_error error;
    check_frame(v, vitrine_present(v->renderer, &v->present, &error), &error);
    return !v->load.is_running;
}
