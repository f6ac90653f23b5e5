#include "base/parallel.h"
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum { MAX_THREADS = 64 };

typedef struct {
    vtr_job_fn job;
    void *context;
    uint32_t count;
    atomic_uint next;
    atomic_bool stopped;
} job_queue;

typedef struct {
    job_queue *queue;
    pthread_t thread;
    uint32_t failed_index;
    vtr_status status;
} worker;

static void *work(void *argument) {
    worker *self = argument;
    job_queue *queue = self->queue;
    while (!atomic_load(&queue->stopped)) {
        uint32_t index = atomic_fetch_add(&queue->next, 1);
        if (index >= queue->count)
            break;
        if (!queue->job(queue->context, index, &self->status)) {
            self->failed_index = index;
            atomic_store(&queue->stopped, true);
        }
    }
    return NULL;
}

/* The affinity mask, unlike the machine's core count, respects a batch scheduler's allotment. */
static uint32_t usable_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

bool vtr_parallel_for(uint32_t count, uint32_t thread_limit, vtr_job_fn job, void *context, vtr_status *status) {
    uint32_t wanted = thread_limit ? thread_limit : usable_cores();
    wanted = VTR_CLAMP(VTR_MIN(wanted, count), 1u, (uint32_t)MAX_THREADS);
    worker *workers = VTR_NEW(worker, wanted);
    if (!workers)
        return vtr_fail_memory(status);
    job_queue queue = {.job = job, .context = context, .count = count};
    for (uint32_t i = 0; i < wanted; i++) {
        workers[i].queue = &queue;
        workers[i].failed_index = VTR_NONE;
    }
    uint32_t started = 1;
    while (started < wanted && pthread_create(&workers[started].thread, NULL, work, &workers[started]) == 0)
        started++;
    work(&workers[0]);
    const worker *first = &workers[0];
    for (uint32_t i = 1; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
        if (workers[i].failed_index < first->failed_index)
            first = &workers[i];
    }
    bool ok = first->failed_index == VTR_NONE || vtr_fail(status, first->status.code, "%s", first->status.message);
    free(workers);
    return ok;
}
