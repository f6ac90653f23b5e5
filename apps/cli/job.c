/* One input of a batch: loading it, and its line in the report. */
#include "batch.h"

/* A shorter sequence does not repay making levels of detail. */
enum { MOST_FRAMES_OF_A_STILL = 16, MOST_WARNINGS_KEPT = 100 };

static void warn(void *user, const char *message) {
    cli_job *job = user;
    cli_complain("warning: %s", message);
    if (!job->warnings)
        job->warnings = calloc(MOST_WARNINGS_KEPT, sizeof *job->warnings);
    if (job->warnings && job->warning_count < MOST_WARNINGS_KEPT &&
        (job->warnings[job->warning_count] = strdup(message)))
        job->warning_count++;
}

static void show_loading(void *job, float fraction) {
    cli_progress_of_loading(((cli_job *)job)->input, fraction);
}

static void note_side_file(void *job, const char *path) {
    cli_old_outputs_note_read(&((cli_job *)job)->old_outputs, path);
}

bool cli_job_wants_frame(const cli_job *job, uint32_t frame) {
    for (uint32_t i = 0; i < job->plan->output_count; i++)
        if (cli_plan_wants(job->plan, i, job->input, frame))
            return true;
    return false;
}

static void load(void *argument) {
    cli_job *job = argument;
    const cli_plan *plan = job->plan;
    uint32_t frame = plan->first_frame;
    while (frame < plan->end_frame && !cli_job_wants_frame(job, frame))
        frame++;
    if (frame == plan->end_frame) {
        job->frames_skipped = plan->end_frame - plan->first_frame;
        return;
    }
    const double began_ms = cli_now_ms();
    const vitrine_load_desc *desc =
        VITRINE_LOAD_DESC(.path = job->input, .on_warning = warn, .on_progress = show_loading, .user = job,
                          .on_side_file = note_side_file,
                          .purpose = plan->frame_count > MOST_FRAMES_OF_A_STILL ? VITRINE_LOAD_FOR_FRAMES
                                                                                : VITRINE_LOAD_FOR_STILL);
    vitrine_error error;
    const bool loaded =
        (cli_old_outputs_list(&job->old_outputs, plan, job->input) || cli_fail(&error, "out of memory")) &&
        cli_try_load(plan->options, desc, &job->scene, &error) == VITRINE_OK;
    if (!cli_old_outputs_end(&job->old_outputs, job->input, &error) || !loaded) {
        vitrine_scene_destroy(job->scene);
        job->scene = NULL;
        cli_job_fail(job, &error);
    }
    job->load_ms = cli_now_ms() - began_ms;
}

cli_job *cli_job_start(const cli_plan *plan, const char *input, bool threaded) {
    cli_job *job = calloc(1, sizeof *job);
    if (job) {
        job->plan = plan;
        job->input = input;
        cli_task_start(&job->loading, threaded, load, job);
    }
    return job;
}

void cli_job_fail(cli_job *job, const vitrine_error *error) {
    if (job->failed)
        return;
    job->failed = true;
    job->error = *error;
    cli_complain("%s", error->message);
}

void cli_job_report(const cli_job *job, FILE *stream) {
    char path[PATH_MAX];
    fputs("{\"input\": ", stream);
    cli_print_json_text(stream, job->input);
    fprintf(stream, ", \"status\": \"%s\"", job->failed ? "failed" : job->frames_drawn ? "done" : "skipped");
    if (job->failed) {
        fputs(", \"error\": ", stream);
        cli_print_json_text(stream, job->error.message);
    }
    fputs(", \"outputs\": [", stream);
    for (uint32_t i = 0; !job->failed && i < job->plan->output_count; i++) {
        cli_output_path(job->plan->outputs[i].pattern, job->input, job->plan->first_frame, path);
        fputs(i ? ", " : "", stream);
        cli_print_json_text(stream, path);
    }
    fputs("], \"warnings\": [", stream);
    for (uint32_t i = 0; i < job->warning_count; i++) {
        fputs(i ? ", " : "", stream);
        cli_print_json_text(stream, job->warnings[i]);
    }
    fprintf(stream, "], \"frames_drawn\": %u, \"frames_skipped\": %u, \"load_ms\": %.1f, \"render_ms\": %.1f}\n",
            job->frames_drawn, job->frames_skipped, job->load_ms, job->render_ms);
    fflush(stream);
}

void cli_job_free(cli_job *job) {
    for (uint32_t i = 0; i < job->warning_count; i++)
        free(job->warnings[i]);
    free(job->warnings);
    free(job);
}
