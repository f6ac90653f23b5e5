#include "asset/load.h"
#include "base/mutex.h"

enum { REPORTS_A_STAGE = 64 };

/* Where each stage ends, as a share of parsing. */
static const float stage_ends[] = {
    [VTR_STAGE_SURVEY] = 0.08f,  [VTR_STAGE_READ] = 0.6f,      [VTR_STAGE_IMAGES] = 0.75f,
    [VTR_STAGE_PACKING] = 0.78f, [VTR_STAGE_POLYGONS] = 0.82f, [VTR_STAGE_VERTICES] = 1};

typedef struct {
    const vtr_load_options *options;
    vtr_job_fn job;
    void *context;
    float start, end;
    uint32_t count, done;
    vtr_mutex lock;
} watched_jobs;

static bool run_and_report(void *context, uint32_t index, vtr_status *status) {
    watched_jobs *w = context;
    if (!w->job(w->context, index, status))
        return false;
    vtr_mutex_lock(&w->lock);
    if (++w->done % vtr_divide_up(w->count, REPORTS_A_STAGE) == 0)
        w->options->on_progress(w->options->warnings.user,
                                w->start + (w->end - w->start) * (float)w->done / (float)w->count);
    vtr_mutex_unlock(&w->lock);
    return true;
}

bool vtr_load_jobs(const vtr_load_options *options, vtr_load_stage stage, uint32_t count, vtr_job_fn job, void *context,
                   vtr_status *status) {
    if (!options->on_progress)
        return vtr_parallel_for(count, options->thread_limit, job, context, status);
    watched_jobs w = {.options = options,
                      .job = job,
                      .context = context,
                      .start = stage > 0 ? stage_ends[stage - 1] : 0,
                      .end = stage_ends[stage],
                      .count = count,
                      .lock = VTR_MUTEX_UNLOCKED};
    return vtr_parallel_for(count, options->thread_limit, run_and_report, &w, status);
}
