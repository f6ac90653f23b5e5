/* Spreading independent jobs over the cores. */
#ifndef VTR_BASE_PARALLEL_H
#define VTR_BASE_PARALLEL_H
#include "base/status.h"

typedef bool (*vtr_job_fn)(void *context, uint32_t index, vtr_status *status);

/* Runs jobs 0 to count - 1 on at most `thread_limit` threads (0: one a core), the caller's among them. After a failure
 * no more are started, and the failure with the lowest index is reported, so the message does not depend on timing. */
bool vtr_parallel_for(uint32_t count, uint32_t thread_limit, vtr_job_fn job, void *context, vtr_status *status);

#endif
