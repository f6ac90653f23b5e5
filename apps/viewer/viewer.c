/* The loop. It sleeps whenever nothing is owed. */
#include "viewer.h"

enum { IDLE_WAKE_MS = 400, LOADING_WAKE_MS = 50 };
#define LONGEST_STEP_S 0.25 /* A stall, such as building a pipeline, does not make the scene jump. */

/* With --frames, time goes in steps of one frame, and the viewer says how fast they came and quits. */
static double play(viewer *v, double elapsed_s) {
    const uint32_t frames = v->options->frames;
    if (frames > 0 && v->pace.frame_count >= frames) {
        printf("%.1f frames a second at %.0f%% of %ux%u\n", 1000 / viewer_recent_ms(&v->pace, FRAME_RING / 2),
               100 * v->pace.scale, v->width, v->height);
        v->quits = true;
    }
    return v->speed * (frames > 0 ? 1 / strtod(viewer_get(v, "fps"), NULL) : elapsed_s);
}

static void run(viewer *v) {
    bool is_busy = true;
    for (double before_s = system_now_s(); !v->quits;) {
        SDL_Event event;
        if (!is_busy) {
            v->sdl.WaitEventTimeout(NULL, v->load.is_running ? LOADING_WAKE_MS : IDLE_WAKE_MS);
            before_s = system_now_s();
        }
        while (v->sdl.PollEvent(&event))
            viewer_handle(v, &event);
        const double now_s = system_now_s(), elapsed_s = fmin(now_s - before_s, LONGEST_STEP_S);
        before_s = now_s;
        viewer_measure_window(v);
        viewer_tend_files(v);
        if (viewer_is_playing(v)) {
            v->time_s += play(v, elapsed_s);
            viewer_touch(v);
        }
        is_busy = viewer_hold_keys(v, elapsed_s);
        is_busy |= !v->quits && viewer_draw(v);
    }
}

int cli_view(const cli_options *options) {
    viewer *v = calloc(1, sizeof *v);
    vitrine_error error;
    if (!v || !cli_check(vitrine_scene_create(&v->scene, &error), &error, NULL)) {
        free(v);
        return EXIT_FAILED;
    }
    v->options = options;
    v->speed = v->pace.scale = 1;

    viewer_apply_options(v);
    bool ok = viewer_open_window(v);
    if (ok) {
        viewer_open(v, options->input_count ? options->inputs[0] : "builtin:globe");
        run(v);
        /* This waits for the last frames, and so for the validation layer's last word. */
        vitrine_frame_stats stats = {.struct_size = sizeof stats};
        ok = !v->has_failed && cli_check(vitrine_renderer_stats(v->renderer, &stats, &error), &error, NULL);
    }
    viewer_close_files(v);
    viewer_close_window(v);
    viewer_free_choices(v);
    vitrine_scene_destroy(v->scene);
    free(v);
    return ok ? EXIT_DONE : EXIT_FAILED;
}
