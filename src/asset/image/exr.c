#include "asset/image/decoders.h"
#include "asset/image/openexr.h"
#include <float.h>

#define LARGEST_HALF 65504.0f

static bool run(vtr_openexr_job *job, vtr_status *status) {
    if (vtr_openexr_read(job))
        return true;
    return job->out_of_memory ? vtr_fail_memory(status)
           : job->cut_short   ? vtr_fail_image_cut_short(status)
                              : vtr_fail(status, VITRINE_ERROR_FORMAT, "broken OpenEXR: %s", job->cause);
}

bool vtr_exr_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    vtr_openexr_job job = {.data = bytes.data, .size = bytes.size};
    if (!run(&job, status) || !vtr_panorama_allocate(panorama, job.width, job.height, status))
        return false;
    job.rgb = panorama->rgb;
    if (!run(&job, status))
        return false;
    /* A sun that overflowed the file's half floats is at least as bright as their largest. */
    for (size_t i = 0; i < (size_t)3 * job.width * job.height; i++)
        job.rgb[i] = job.rgb[i] > FLT_MAX ? LARGEST_HALF : job.rgb[i] > 0 ? job.rgb[i] : 0;
    return true;
}
