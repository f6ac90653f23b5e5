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
    cli_sheet sheet;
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
        if ((strcmp(s->name, "preset") == 0 && cli_equal_ignoring_case(s->value, "best")) ||
            (strcmp(s->name, "renderer") == 0 && cli_equal_ignoring_case(s->value, "path")))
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

static bool draw_shot(batch *b, cli_job *job, const vitrine_sequence *sequence, cli_shot *shot, vitrine_error *error) {
    const cli_options *options = b->plan->options;
    if (!cli_shot_allocate(shot, b->plan, error) ||
        vitrine_sequence_seek(job->scene, sequence, shot->names.frame, error))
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
    if (result != VITRINE_OK || (options->metadata && !cli_shot_take_metadata(shot, error)))
        return false;
    const cli_output *last = &b->plan->outputs[b->plan->output_count - 1];
    return last->kind != OUTPUT_SHEET || !cli_plan_wants(b->plan, last, &shot->names) ||
           cli_sheet_add(&b->sheet, cli_shot_picture(shot, VITRINE_CONTENT_COLOR)) ||
           cli_fail(error, "the contact sheet does not fit in memory");
}

static void fail_drawing(cli_job *job, const vitrine_error *cause) {
    vitrine_error error;
    cli_fail(&error, "%s: %s", job->input, cause->message);
    cli_job_fail(job, &error);
}

static void draw_frame(batch *b, cli_job *job, const vitrine_sequence *sequence, cli_names names) {
    vitrine_error error;
    collect_shots(b, b->shot_count - 1);
    cli_shot *shot = &b->shots[(b->oldest_shot + b->shots_in_flight) % b->shot_count];
    shot->job = job;
    shot->names = names;
    if (!draw_shot(b, job, sequence, shot, &error))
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

static bool open_video(cli_job *job, const char *path, double fps, vitrine_error *error) {
    const cli_options *options = job->plan->options;
    char background[16] = "";
    vitrine_scene_get(job->scene, "background", background, sizeof background, NULL);
    const vitrine_video_desc *desc =
        VITRINE_VIDEO_DESC(.path = path, .width = options->width, .height = options->height, .fps = fps,
                           .is_transparent = cli_equal_ignoring_case(background, "transparent"),
                           .threads = options->threads, .on_warning = cli_warn);
    if (vitrine_video_create(desc, &job->video, error) != VITRINE_OK)
        return false;
    /* One video is open at a time. */
    system_remove_if_interrupted(vitrine_video_partial_path(job->video));
    return true;
}

static void close_video(batch *b, cli_job *job) {
    vitrine_error error;
    collect_shots(b, 0);
    if (!job->failed && vitrine_video_finish(job->video, &error) != VITRINE_OK)
        cli_job_fail(job, &error);
    system_remove_if_interrupted(NULL);
    vitrine_video_destroy(job->video);
    job->video = NULL;
}

/* So that no time is spent on a picture that cannot be kept. */
static bool prepare_outputs(cli_job *job, uint32_t take, double fps, vitrine_error *error) {
    const cli_plan *plan = job->plan;
    const cli_names names = cli_job_names(job, take, plan->first_frame);
    char path[PATH_MAX];
    for (uint32_t i = plan->output_count; i-- > 0;) {
        const cli_output *output = &plan->outputs[i];
        if (!cli_plan_wants(plan, output, &names))
            continue;
        if (!cli_name_output(output->pattern, &names, path, error) ||
            !(output->kind == OUTPUT_VIDEO ? open_video(job, path, fps, error)
                                           : vitrine_output_check(path, error) == VITRINE_OK))
            return false;
    }
    return true;
}

/* Inputs may differ in their variants, so each input counts the same. */
static void show_progress(const batch *b, uint64_t frames_of_this_input, uint32_t takes) {
    const uint64_t frames = b->plan->end_frame - b->plan->first_frame;
    if (b->plan->input_count == 1)
        cli_progress_of_work(b->frames_before * takes + frames_of_this_input, frames * takes,
                             frames > 1 ? "frames" : "pictures");
    else
        cli_progress_of_work(b->frames_before + frames_of_this_input / takes, b->plan->input_count * frames,
                             frames > 1 ? "frames" : "files");
}

static void draw_take(batch *b, cli_job *job, const vitrine_sequence *sequence, uint32_t take) {
    const cli_plan *plan = b->plan;
    const uint64_t frames_before = (uint64_t)take * (plan->end_frame - plan->first_frame);
    vitrine_error error;
    if (cli_job_set_take(job, take, &error) != VITRINE_OK)
        fail_drawing(job, &error);
    else if (!prepare_outputs(job, take, sequence->fps, &error))
        cli_job_fail(job, &error);
    for (uint32_t frame = plan->first_frame; !job->failed && frame < plan->end_frame; frame++) {
        if (job->video || cli_job_wants_frame(job, take, frame))
            draw_frame(b, job, sequence, cli_job_names(job, take, frame));
        else
            job->frames_skipped++;
        show_progress(b, frames_before + frame + 1 - plan->first_frame, cli_job_take_count(job));
    }
    if (job->video)
        close_video(b, job);
}

static void draw_job(batch *b, cli_job *job, bool with_device) {
    const cli_plan *plan = b->plan;
    const cli_options *options = plan->options;
    const uint32_t cells_before = b->sheet.count;
    vitrine_sequence sequence = {.struct_size = sizeof sequence};
    vitrine_error error;
    if (!have_renderer(b, with_device, &error))
        cli_job_fail(job, &error);
    else if ((!options->output && !options->sheet && vitrine_scene_set(job->scene, "samples", "1", &error)) ||
             vitrine_sequence_begin(job->scene, options->turntable ? plan->frame_count : 0, &sequence, &error))
        fail_drawing(job, &error);
    for (uint32_t take = 0; !job->failed && take < cli_job_take_count(job); take++)
        draw_take(b, job, &sequence, take);
    if (job->failed)
        cli_sheet_cut_back(&b->sheet, cells_before);
    else if (!cli_output_is_shared(&plan->outputs[plan->output_count - 1]) &&
             !cli_sheet_write(&b->sheet, options, job->input, &error))
        cli_job_fail(job, &error);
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
        show_progress(b, 0, 1);
        collect_shots(b, b->shot_count);
    }
    if (started < plan->input_count)
        b->failed =
            !cli_complain("%s, so %zu inputs were not tried",
                          *b->no_device.message ? "there is no device" : "out of memory", plan->input_count - started);
    b->failed |= b->renderer && !cli_write_graph(plan->options, b->renderer);
    vitrine_renderer_destroy(b->renderer);
    collect_shots(b, 0);
    vitrine_error error;
    if (!cli_sheet_write(&b->sheet, plan->options, plan->inputs[0], &error))
        b->failed = !cli_complain("%s", error.message);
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
    vitrine_error error;
    system_heed_children();
    if ((plan->outputs[0].kind == OUTPUT_VIDEO && !cli_check(vitrine_video_check(&error), &error, NULL)) ||
        (options->graph && !cli_check(vitrine_output_check(options->graph, &error), &error, NULL)) ||
        !open_report(options->report, &b.report))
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
