/* Times real-time frames, each finished and read back before the next starts. */
#include "batch.h"

enum { DEFAULT_FRAMES = 30, MOST_SERIES = 96 };

/* The first series is the whole frame, and the rest are passes. A pass that a frame skips counts as 0. */
typedef struct {
    char names[MOST_SERIES][64];
    double *ms[MOST_SERIES];
    uint32_t count, frames;
    vitrine_frame_stats last;
} timings;

static bool note(timings *t, const char *name, uint32_t frame, double ms) {
    uint32_t series = 0;
    while (series < t->count && strcmp(t->names[series], name) != 0)
        series++;
    if (series == MOST_SERIES)
        return true;
    if (series == t->count) {
        if (!(t->ms[series] = calloc(t->frames, sizeof(double))))
            return cli_complain("out of memory");
        snprintf(t->names[t->count++], sizeof *t->names, "%s", name);
    }
    t->ms[series][frame] = ms;
    return true;
}

static int ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static double quantile(const timings *t, uint32_t series, double share) {
    qsort(t->ms[series], t->frames, sizeof(double), ascending);
    const double place = share * (t->frames - 1), *below = &t->ms[series][(size_t)place],
                 rest = place - (double)(size_t)place;
    return rest > 0 ? below[0] + rest * (below[1] - below[0]) : below[0];
}

static bool run_frames(const cli_options *options, vitrine_renderer *renderer, vitrine_scene *scene,
                       const vitrine_picture *picture, timings *t) {
    const vitrine_frame_desc *desc =
        VITRINE_FRAME_DESC(.kind = VITRINE_FRAME_REALTIME, .width = picture->width, .height = picture->height,
                           .pictures = picture, .picture_count = 1);
    vitrine_error error;
    vitrine_sequence sequence = {.struct_size = sizeof sequence};
    bool ok =
        cli_check(vitrine_sequence_begin(scene, options->turntable ? t->frames : 0, &sequence, &error), &error, NULL);
    for (uint32_t frame = 0; ok && frame < t->frames; frame++) {
        const double began_ms = cli_now_ms();
        ok = cli_check(vitrine_sequence_seek(scene, &sequence, frame, &error), &error, NULL) &&
             cli_check(vitrine_render(renderer, scene, desc, &error), &error, options->inputs[0]) &&
             note(t, "", frame, cli_now_ms() - began_ms) &&
             cli_check(vitrine_renderer_stats(renderer, &t->last, &error), &error, NULL);
        for (uint32_t i = 0; ok && i < t->last.pass_count; i++)
            ok = note(t, t->last.pass_ms[i].name, frame, t->last.pass_ms[i].value);
    }
    return ok;
}

static void print_json(const timings *t) {
    const vitrine_frame_stats *s = &t->last;
    fputs("{\"device\": ", stdout);
    cli_print_json_text(stdout, s->device);
    printf(", \"frames\": %u, \"frame_ms_median\": %.3f, \"frame_ms_p95\": %.3f, \"passes\": {", t->frames,
           quantile(t, 0, 0.5), quantile(t, 0, 0.95));
    for (uint32_t i = 1; i < t->count; i++) {
        fputs(i > 1 ? ", " : "", stdout);
        cli_print_json_text(stdout, t->names[i]);
        printf(": %.3f", quantile(t, i, 0.5));
    }
    printf("}, \"triangles_total\": %llu, \"triangles_drawn\": %llu, \"draw_calls\": %u, \"device_memory_bytes\": "
           "%llu, \"memory_bytes\": {",
           (unsigned long long)s->triangles_total, (unsigned long long)s->triangles_drawn[0] + s->triangles_drawn[1],
           s->draw_calls, (unsigned long long)s->device_memory_bytes);
    for (uint32_t i = 0; i < s->memory_count; i++)
        printf("%s\"%s\": %.0f", i ? ", " : "", s->memory_bytes[i].name, s->memory_bytes[i].value);
    puts("}}");
}

static void print_table(const timings *t) {
    const vitrine_frame_stats *s = &t->last;
    cli_print_text(stdout, s->device);
    printf("\n%u frames: median %.2f ms, 95th percentile %.2f ms\n", t->frames, quantile(t, 0, 0.5),
           quantile(t, 0, 0.95));
    for (uint32_t i = 1; i < t->count; i++)
        printf("  %-24s %8.2f ms\n", t->names[i], quantile(t, i, 0.5));
    printf("%llu of %llu triangles drawn, in %u calls; %.1f MB of device memory\n",
           (unsigned long long)s->triangles_drawn[0] + s->triangles_drawn[1], (unsigned long long)s->triangles_total,
           s->draw_calls, (double)s->device_memory_bytes / 1e6);
}

static bool prepare_output(const cli_options *options, uint32_t frame, char path[PATH_MAX]) {
    const cli_names names = {
        .input = options->inputs[0], .view = options->view_count ? options->views[0] : NULL, .frame = frame};
    vitrine_error error;
    return (cli_name_output(options->output, &names, path, &error) &&
            vitrine_output_check(path, &error) == VITRINE_OK) ||
           cli_complain("%s", error.message);
}

int cli_bench(const cli_options *options) {
    vitrine_error error;
    uint32_t content = VITRINE_CONTENT_COLOR;
    if (options->output && !cli_check(vitrine_content_for_path(options->output, &content, &error), &error, NULL))
        return EXIT_WRONG_CALL;
    if (options->output && !cli_check_placeholders(options->output))
        return EXIT_WRONG_CALL;
    timings t = {.frames = options->frames ? options->frames : DEFAULT_FRAMES, .last.struct_size = sizeof t.last};
    char path[PATH_MAX];
    if (options->output && !prepare_output(options, t.frames - 1, path))
        return EXIT_FAILED;
    vitrine_picture picture;
    vitrine_scene *scene = cli_allocate_picture(options, content, &picture)
                               ? cli_load(options, options->inputs[0], VITRINE_LOAD_FOR_FRAMES)
                               : NULL;
    vitrine_renderer *renderer = scene ? cli_create_renderer(options) : NULL;
    bool ok = renderer && run_frames(options, renderer, scene, &picture, &t);
    if (ok)
        (options->json ? print_json : print_table)(&t);
    ok = ok && (!options->output || cli_check(vitrine_picture_save(&picture, path, &error), &error, NULL)) &&
         cli_write_graph(options, renderer);
    for (uint32_t i = 0; i < t.count; i++)
        free(t.ms[i]);
    vitrine_renderer_destroy(renderer);
    vitrine_scene_destroy(scene);
    free(picture.pixels);
    return ok ? EXIT_DONE : EXIT_FAILED;
}
