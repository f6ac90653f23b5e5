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
    cli_side_files_note(&((cli_job *)job)->side_files, path);
}

bool cli_job_wants_frame(const cli_job *job, uint32_t take, uint32_t frame) {
    const cli_names names = cli_job_names(job, take, frame);
    for (uint32_t i = 0; i < job->plan->output_count; i++)
        if (cli_plan_wants(job->plan, &job->plan->outputs[i], &names))
            return true;
    return false;
}

static bool wants_any_frame(const cli_job *job) {
    for (uint32_t take = 0; take < cli_job_take_count(job); take++)
        for (uint32_t frame = job->plan->first_frame; frame < job->plan->end_frame; frame++)
            if (cli_job_wants_frame(job, take, frame))
                return true;
    return false;
}

static void load(void *argument) {
    cli_job *job = argument;
    const cli_plan *plan = job->plan;
    if (!wants_any_frame(job)) {
        job->frames_skipped = (plan->end_frame - plan->first_frame) * cli_job_take_count(job);
        return;
    }
    const double began_ms = cli_now_ms();
    const vitrine_load_desc *desc =
        VITRINE_LOAD_DESC(.path = job->input, .on_warning = warn, .on_progress = show_loading, .user = job,
                          .on_side_file = note_side_file,
                          .purpose = plan->frame_count > MOST_FRAMES_OF_A_STILL ? VITRINE_LOAD_FOR_FRAMES
                                                                                : VITRINE_LOAD_FOR_STILL);
    vitrine_error error;
    if (cli_try_load(plan->options, desc, &job->scene, &error) != VITRINE_OK ||
        !(cli_job_list_variants(job) || cli_fail(&error, "out of memory")) || !cli_job_spares_side_files(job, &error)) {
        vitrine_scene_destroy(job->scene);
        job->scene = NULL;
        cli_job_fail(job, &error);
    }
    cli_side_files_free(&job->side_files);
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

/* Of each take's first frame. */
static void report_outputs(const cli_job *job, FILE *stream) {
    const cli_plan *plan = job->plan;
    char path[PATH_MAX];
    for (uint32_t take = 0; take < cli_job_take_count(job); take++) {
        const cli_names names = cli_job_names(job, take, plan->first_frame);
        for (uint32_t i = 0; i < plan->output_count && (take == 0 || plan->outputs[i].kind != OUTPUT_SHEET); i++) {
            cli_output_path(plan->outputs[i].pattern, &names, path);
            fputs(take || i ? ", " : "", stream);
            cli_print_json_text(stream, path);
        }
    }
}

void cli_job_report(const cli_job *job, FILE *stream) {
    fputs("{\"input\": ", stream);
    cli_print_json_text(stream, job->input);
    fprintf(stream, ", \"status\": \"%s\"", job->failed ? "failed" : job->frames_drawn ? "done" : "skipped");
    if (job->failed) {
        fputs(", \"error\": ", stream);
        cli_print_json_text(stream, job->error.message);
    }
    fputs(", \"outputs\": [", stream);
    if (!job->failed)
        report_outputs(job, stream);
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
    for (uint32_t i = 0; i < job->variant_count; i++)
        free(job->variant_names[i]);
    free(job->variant_names);
    free(job);
}
