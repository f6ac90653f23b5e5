/* `vitrine render`. This thread draws, while the next input loads and the frames before are encoded. */
#include "batch.h"
#include <errno.h>

enum { MOST_SHOTS = 8, PIXELS_IN_FLIGHT = 32 << 20 };

typedef struct {
    const cli_plan *plan;
    bool threaded, failed;
    vitrine_renderer *renderer;
    bool has_device;
    vitrine_error no_device; /* Why there can be none, or "". */
    FILE *report;
    cli_shot shots[MOST_SHOTS]; /* A ring. */
    uint32_t shot_count, oldest_shot, shots_in_flight;
    cli_job *oldest_job;
    uint64_t frames_before; /* Of the inputs before the one that is being drawn. */
} batch;

/* A device that cannot be had once is not asked for again. */
static bool have_device(batch *b) {
    vitrine_error error;
    vitrine_renderer *renderer;
    if (b->has_device || *b->no_device.message)
        return b->has_device;
    if (cli_try_renderer(b->plan->options, 0, &renderer, &error)) {
        b->no_device = error;
        return false;
    }
    vitrine_renderer_destroy(b->renderer);
    b->renderer = renderer;
    return b->has_device = true;
}

static bool names_device(const cli_options *options) {
    return options->validate || options->device;
}

/* A scene with a wrong setting counts as rasterised, and drawing it then says what is wrong. */
static bool needs_device(const cli_options *options, vitrine_scene *scene) {
    uint32_t method = VITRINE_METHOD_RASTER;
    vitrine_scene_still_method(scene, &method, NULL);
    return method == VITRINE_METHOD_RASTER || names_device(options);
}

/* A guess from the options alone, before any input is loaded. */
static bool may_need_no_device(const cli_options *options) {
    for (const cli_setting *s = options->settings; s < options->settings + options->setting_count; s++)
        if ((strcmp(s->name, "preset") == 0 && strcmp(s->value, "best") == 0) ||
            (strcmp(s->name, "renderer") == 0 && strcmp(s->value, "path") == 0))
            return !names_device(options);
    return false;
}

static bool have_renderer(batch *b, bool with_device, vitrine_error *error) {
    if (!with_device)
        return b->renderer ||
               !cli_try_renderer(b->plan->options, VITRINE_RENDERER_DEVICE_ON_DEMAND, &b->renderer, error);
    if (!have_device(b))
        *error = b->no_device;
    return b->has_device;
}

static int show_drawing(void *user, float fraction) {
    (void)user;
    cli_progress_of_drawing(fraction);
    return 0;
}

/* Jobs end in the order of the inputs. */
static void end_finished_jobs(batch *b) {
    for (cli_job *job; (job = b->oldest_job) && job->is_drawn && job->frames_pending == 0;) {
        b->failed |= job->failed;
        if (b->report)
            cli_job_report(job, b->report);
        b->oldest_job = job->next;
        cli_job_free(job);
    }
}

/* Takes back the shots that are written, and waits until at most `most_left` are not. */
static void collect_shots(batch *b, uint32_t most_left) {
    while (b->shots_in_flight > most_left || (b->shots_in_flight && b->shots[b->oldest_shot].writing.done)) {
        cli_shot *shot = &b->shots[b->oldest_shot];
        cli_task_wait(&shot->writing);
        if (shot->failed)
            cli_job_fail(shot->job, &shot->error);
        shot->job->frames_pending--;
        b->oldest_shot = (b->oldest_shot + 1) % b->shot_count;
        b->shots_in_flight--;
    }
    end_finished_jobs(b);
}

static bool draw_shot(batch *b, cli_job *job, const cli_timeline *timeline, cli_shot *shot, vitrine_error *error) {
    const cli_options *options = b->plan->options;
    if (!cli_shot_allocate(shot, b->plan, error) || cli_timeline_seek(timeline, shot->frame, job->scene, error))
        return false;
    const double began_ms = cli_now_ms();
    const vitrine_result result = vitrine_render(
        b->renderer, job->scene,
        VITRINE_FRAME_DESC(.width = options->width, .height = options->height, .pictures = shot->pictures,
                           .picture_count = shot->picture_count, .on_progress = show_drawing),
        error);
    cli_progress_of_drawing(1);
    job->render_ms += cli_now_ms() - began_ms;
    if (result != VITRINE_OK && result != VITRINE_ERROR_ARGUMENT) {
        /* The device may have failed for good, so the next input gets a new one. */
        vitrine_renderer_destroy(b->renderer);
        b->renderer = NULL;
        b->has_device = false;
    }
    if (result == VITRINE_ERROR_MEMORY) {
        const vitrine_error cause = *error;
        return cli_fail(error, "cannot draw it at %ux%u pixels: %s", options->width, options->height, cause.message);
    }
    return result == VITRINE_OK &&
           (!options->metadata ||
            (shot->metadata = cli_metadata(job, shot->frame, cli_timeline_seconds(timeline, shot->frame), error)));
}

static void fail_drawing(cli_job *job, const vitrine_error *cause) {
    vitrine_error error;
    cli_fail(&error, "%s: %s", job->input, cause->message);
    cli_job_fail(job, &error);
}

static void draw_frame(batch *b, cli_job *job, const cli_timeline *timeline, uint32_t frame) {
    vitrine_error error;
    collect_shots(b, b->shot_count - 1);
    cli_shot *shot = &b->shots[(b->oldest_shot + b->shots_in_flight) % b->shot_count];
    shot->job = job;
    shot->frame = frame;
    if (!draw_shot(b, job, timeline, shot, &error))
        fail_drawing(job, &error);
    if (job->video)
        collect_shots(b, 0);
    if (job->failed) {
        free(shot->metadata);
        shot->metadata = NULL;
        return;
    }
    job->frames_drawn++;
    job->frames_pending++;
    b->shots_in_flight++;
    cli_task_start(&shot->writing, b->threaded, cli_shot_write, shot);
}

static bool open_video(cli_job *job, double fps, vitrine_error *error) {
    const cli_plan *plan = job->plan;
    char path[PATH_MAX], background[16] = "";
    if (plan->outputs[0].kind != OUTPUT_VIDEO || !cli_plan_wants(plan, 0, job->input, 0))
        return true;
    vitrine_scene_get(job->scene, "background", background, sizeof background, NULL);
    return (cli_output_path(plan->outputs[0].pattern, job->input, 0, path) ||
            cli_fail(error, "the output's name is too long")) &&
           (job->video = cli_video_open(plan->options, path, fps, strcmp(background, "transparent") == 0, error));
}

static void show_progress(const batch *b, uint32_t frames_of_this_input) {
    const uint32_t frames = b->plan->end_frame - b->plan->first_frame;
    cli_progress_of_work(b->frames_before + frames_of_this_input, b->plan->input_count * frames,
                         frames > 1 ? "frames" : "files");
}

static void draw_job(batch *b, cli_job *job, bool with_device) {
    const cli_plan *plan = b->plan;
    cli_timeline timeline;
    vitrine_error error;
    if (!have_renderer(b, with_device, &error))
        cli_job_fail(job, &error);
    else if ((!plan->options->output && vitrine_scene_set(job->scene, "samples", "1", &error)) ||
             cli_timeline_begin(plan->options, plan->frame_count, job->scene, &timeline, &error) ||
             !open_video(job, timeline.fps, &error))
        fail_drawing(job, &error);
    for (uint32_t frame = plan->first_frame; !job->failed && frame < plan->end_frame; frame++) {
        if (job->video || cli_job_wants_frame(job, frame))
            draw_frame(b, job, &timeline, frame);
        else
            job->frames_skipped++;
        show_progress(b, frame + 1 - plan->first_frame);
    }
    if (job->video) {
        collect_shots(b, 0);
        if (!cli_video_close(job->video, !job->failed, &error))
            cli_job_fail(job, &error);
    }
}

static void run(batch *b) {
    const cli_plan *plan = b->plan;
    cli_job *job = b->oldest_job = cli_job_start(plan, plan->inputs[0], b->threaded);
    /* The device starts while the first input loads, unless there may be nothing for it to draw. */
    if (!plan->options->skip_existing && !may_need_no_device(plan->options))
        have_device(b);
    size_t started = job != NULL;
    while (job) {
        cli_task_wait(&job->loading);
        const bool with_device = job->scene && needs_device(plan->options, job->scene);
        const bool stops = *b->no_device.message && with_device;
        if (started < plan->input_count && !stops &&
            (job->next = cli_job_start(plan, plan->inputs[started], b->threaded)))
            started++;
        if (job->scene)
            draw_job(b, job, with_device);
        vitrine_scene_destroy(job->scene);
        job->scene = NULL;
        job->is_drawn = true;
        job = job->next;
        b->frames_before += plan->end_frame - plan->first_frame;
        show_progress(b, 0);
        collect_shots(b, b->shot_count);
    }
    if (started < plan->input_count)
        b->failed =
            !cli_complain("%s, so %zu inputs were not tried",
                          *b->no_device.message ? "there is no device" : "out of memory", plan->input_count - started);
    b->failed |= b->renderer && !cli_write_graph(plan->options, b->renderer);
    vitrine_renderer_destroy(b->renderer);
    collect_shots(b, 0);
}

/* One shot is drawn into, and each of the others has a thread that encodes it. */
static uint32_t shots_for(const cli_options *options) {
    const uint32_t threads = options->threads ? options->threads : system_core_count();
    const uint64_t affordable = PIXELS_IN_FLIGHT / ((uint64_t)options->width * options->height);
    const uint32_t wanted = threads < MOST_SHOTS ? threads : MOST_SHOTS;
    return affordable >= wanted ? wanted : affordable ? (uint32_t)affordable : 1;
}

static bool open_report(const char *path, FILE **report) {
    if (!path || strcmp(path, "-") == 0) {
        *report = path ? stdout : NULL;
        return true;
    }
    cli_make_folders(path);
    return (*report = system_file_open_to_write(path)) || cli_complain("%s: cannot create: %s", path, strerror(errno));
}

static bool carry_out(const cli_plan *plan) {
    const cli_options *options = plan->options;
    batch b = {.plan = plan, .threaded = options->threads != 1, .shot_count = shots_for(options)};
    if ((plan->outputs[0].kind == OUTPUT_VIDEO && !cli_video_prepare()) || !open_report(options->report, &b.report))
        return false;
    system_survive_file_size_limit();
    if (plan->input_count > 0)
        run(&b);
    for (uint32_t i = 0; i < b.shot_count; i++)
        cli_shot_free(&b.shots[i]);
    if (!b.report || b.report == stdout)
        return !b.failed;
    const bool written = !ferror(b.report);
    return ((fclose(b.report) == 0 && written) || cli_complain("%s: cannot write the report", options->report)) &&
           !b.failed;
}

int cli_render(const cli_options *options) {
    cli_plan plan;
    int status = cli_plan_make(options, &plan);
    if (status == EXIT_DONE && !carry_out(&plan))
        status = EXIT_FAILED;
    cli_plan_free(&plan);
    return status;
}
