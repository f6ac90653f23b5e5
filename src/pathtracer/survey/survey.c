#include "pathtracer/survey/survey.h"
#include "base/parallel.h"
#include "pathtracer/path.h"

enum { BATCH_PATHS = 1 << 14, PATHS_A_JOB = 256, USUAL_BATCHES = 16, PICTURE_PATHS_A_SURVEY_PATH = 8 };
#define BATCHES_A_SECOND_OF_LIMIT 4.0 /* About a tenth of the time, on two cores. */
/* With fewer bounces than this for each path that meets anything, there is nothing to gain. */
#define FEWEST_NOTES_A_PATH 0.6f

typedef struct {
    const vtr_shot *shot;
    vtr_notebook *notebooks;
    uint32_t first_path;
    atomic_uint hit_count;
} batch;

static bool survey_some(void *context, uint32_t job, vtr_status *status) {
    (void)status;
    batch *b = context;
    const vtr_shot *shot = b->shot;
    const vtr_view *view = &shot->camera.view;
    const uint32_t before = vtr_flush_denormals();
    uint32_t hit_count = 0;
    for (uint32_t i = job * PATHS_A_JOB; i < (job + 1) * PATHS_A_JOB; i++) {
        /* The whole picture counts as one more pixel. */
        const vtr_sampler sampler = vtr_sampler_of(&shot->world->sobol, shot->seed, VTR_NONE, b->first_path + i);
        const vtr_vector random = vtr_sampler_draw(&sampler, VTR_SET_CAMERA);
        const vtr_ray ray = vtr_camera_ray(&shot->camera, random[0] * (float)view->width,
                                           random[1] * (float)view->height, vec_xyz(random[2], random[3], 0), 0.5f);
        const vtr_hit hit = vtr_first_hit(shot->world, &ray);
        vtr_path_result result;
        b->notebooks[i].count = 0;
        if (hit.mesh != VTR_NONE)
            vtr_trace_path(shot, &sampler, &ray, &hit, &b->notebooks[i], &result);
        hit_count += hit.mesh != VTR_NONE;
    }
    vtr_restore_denormals(before);
    b->hit_count += hit_count;
    return true;
}

/* The geometric mean of the first bounces' lengths, which a few that run to the horizon do not sway. */
static float usual_distance_m(const vtr_notebook *notebooks, uint32_t *note_count) {
    double sum = 0, count = 1e-9;
    for (const vtr_notebook *book = notebooks; book < notebooks + BATCH_PATHS; book++) {
        *note_count += book->count;
        if (book->count > 0 && book->notes[0].distance_m > 0) {
            sum += logf(book->notes[0].distance_m);
            count++;
        }
    }
    return expf((float)(sum / count));
}

static bool run_survey(vtr_shot *shot, batch *b, uint32_t batch_count, uint32_t thread_limit, vtr_status *status) {
    if (!vtr_parallel_for(BATCH_PATHS / PATHS_A_JOB, thread_limit, survey_some, b, status))
        return false;
    uint32_t note_count = 0;
    const float distance_m = usual_distance_m(b->notebooks, &note_count);
    if (!((float)note_count > FEWEST_NOTES_A_PATH * (float)b->hit_count))
        return true;
    if (!vtr_patches_fit(&shot->patches, b->notebooks, BATCH_PATHS))
        return vtr_fail_memory(status);
    if (shot->is_exact || batch_count < 2)
        return true;
    if (!vtr_cache_begin(&shot->cache, shot->camera.keys[VTR_SHUTTER_KEYS / 2].origin, distance_m))
        return vtr_fail_memory(status);
    for (uint32_t done = 1; done < batch_count; done++) {
        b->first_path += BATCH_PATHS;
        if (!vtr_parallel_for(BATCH_PATHS / PATHS_A_JOB, thread_limit, survey_some, b, status))
            return false;
        for (const vtr_notebook *book = b->notebooks; book < b->notebooks + BATCH_PATHS; book++)
            for (uint32_t i = 0; i < book->count; i++)
                vtr_cache_add(&shot->cache, &book->notes[i]);
    }
    return true;
}

static uint32_t batches_for(const vtr_view *view, const vtr_settings *settings) {
    const double paths = (double)view->width * view->height * settings->samples;
    double batches = fmin(paths / PICTURE_PATHS_A_SURVEY_PATH / BATCH_PATHS,
                          USUAL_BATCHES * VTR_CLAMP(settings->samples / 64, 1u, 4u));
    if (settings->path_time_limit_s > 0)
        batches = fmin(batches, BATCHES_A_SECOND_OF_LIMIT * settings->path_time_limit_s);
    return (uint32_t)batches;
}

bool vtr_shot_survey(vtr_shot *shot, const vtr_settings *settings, vtr_status *status) {
    const uint32_t batch_count = batches_for(&shot->camera.view, settings), thread_limit = settings->threads;
    if (batch_count == 0 || shot->most_bounces < 2)
        return true;
    batch b = {shot, VTR_NEW(vtr_notebook, BATCH_PATHS), 0, 0};
    const bool ok = (b.notebooks || vtr_fail_memory(status)) && run_survey(shot, &b, batch_count, thread_limit, status);
    free(b.notebooks);
    return ok;
}
