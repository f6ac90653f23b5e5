/* The slow part of loading, spread over the cores. */
#include "asset/load.h"
#include "base/file.h"
#include "base/parallel.h"
#include <pthread.h>

/* From about this many instances on, coarser levels repay their making within one picture. */
enum { INSTANCES_WORTH_LODS = 16 };

typedef struct {
    vtr_model_image *image; /* One of these two. */
    vtr_primitive *primitive;
    vtr_meshlet_effort effort;
    size_t cost;
} job;

typedef struct {
    const vtr_load_options *options;
    VTR_ARRAY(job) jobs;
    pthread_mutex_t progress_lock;
    size_t cost_done, cost_total;
} preparation;

static bool decode(vtr_model_image *image, vtr_status *status) {
    bool ok = vtr_bitmap_decode(image->encoded, &image->bitmap, status) || vtr_fail_in(status, "%s", image->name);
    vtr_bytes_free(&image->encoded);
    return ok;
}

static bool run_job(void *context, uint32_t index, vtr_status *status) {
    preparation *p = context;
    const job *j = &p->jobs.items[index];
    bool ok = j->image ? decode(j->image, status) : vtr_primitive_build_meshlets(j->primitive, j->effort, status);
    if (p->options->on_progress) {
        pthread_mutex_lock(&p->progress_lock);
        p->cost_done += j->cost;
        p->options->on_progress(p->options->warnings.user, (float)p->cost_done / (float)p->cost_total);
        pthread_mutex_unlock(&p->progress_lock);
    }
    return ok;
}

static int costliest_first(const void *a, const void *b) {
    const job *first = a, *second = b;
    return (first->cost < second->cost) - (first->cost > second->cost);
}

static bool list_jobs(preparation *p, vtr_model *model) {
    uint32_t *uses = VTR_NEW(uint32_t, model->meshes.count);
    bool ok = uses != NULL;
    for (uint32_t i = 0; ok && i < model->nodes.count; i++)
        if (model->nodes.items[i].mesh != VTR_NONE)
            uses[model->nodes.items[i].mesh]++;
    for (uint32_t i = 0; ok && i < model->meshes.count; i++) {
        const bool thorough = p->options->purpose == VITRINE_LOAD_FOR_FRAMES || uses[i] >= INSTANCES_WORTH_LODS;
        for (uint32_t k = 0; ok && k < model->meshes.items[i].primitives.count; k++) {
            vtr_primitive *primitive = &model->meshes.items[i].primitives.items[k];
            ok = VTR_APPEND(&p->jobs, (job){.primitive = primitive,
                                            .effort = thorough ? VTR_MESHLETS_WITH_LODS : VTR_MESHLETS_QUICK,
                                            .cost = 1 + (size_t)primitive->index_count * (thorough ? 32 : 1)});
        }
    }
    for (uint32_t i = 0; ok && i < model->images.count; i++) {
        vtr_model_image *image = &model->images.items[i];
        if (image->encoded.data)
            ok = VTR_APPEND(&p->jobs, (job){.image = image, .cost = 1 + image->encoded.size});
    }
    free(uses);
    return ok;
}

bool vtr_model_prepare(vtr_model *model, const vtr_load_options *options, vtr_status *status) {
    if (options->purpose == VITRINE_LOAD_FOR_FACTS)
        return true;
    preparation p = {.options = options, .progress_lock = PTHREAD_MUTEX_INITIALIZER};
    bool ok = list_jobs(&p, model) || vtr_fail_memory(status);
    if (ok && p.jobs.count > 0) {
        for (uint32_t i = 0; i < p.jobs.count; i++)
            p.cost_total += p.jobs.items[i].cost;
        qsort(p.jobs.items, p.jobs.count, sizeof(job), costliest_first);
        ok = vtr_parallel_for(p.jobs.count, options->thread_limit, run_job, &p, status);
    }
    free(p.jobs.items);
    return ok;
}
