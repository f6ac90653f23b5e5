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

/* Its colours are multiplied by alpha. */
static void add_rows(const vtr_openexr_job *job, vtr_canvas *canvas) {
    for (size_t y = 0, i = 0; y < job->height; y++) {
        uint8_t *out = vtr_canvas_row(canvas);
        for (size_t x = 0; x < job->width; x++, i++) {
            const float alpha = job->has_alpha ? job->alpha[i] : 1;
            for (uint32_t c = 0; c < 3; c++)
                *out++ = vtr_canvas_level(canvas, job->rgb[3 * i + c] / (alpha > 0 ? alpha : 1), c);
            *out++ = vtr_canvas_level(canvas, alpha, 3);
        }
        vtr_canvas_end_row(canvas);
    }
}

bool vtr_exr_decode_texture(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    vtr_openexr_job job = {.data = bytes.data, .size = bytes.size};
    if (!run(&job, status) || !vtr_image_check_whole_size(job.width, job.height, status))
        return false;
    job.rgb = VTR_NEW(float, 3 * (size_t)job.width * job.height);
    job.alpha = VTR_NEW(float, (size_t)job.width *job.height);
    const bool ok = ((job.rgb && job.alpha) || vtr_fail_memory(status)) && run(&job, status) &&
                    vtr_canvas_begin(canvas, job.width, job.height, status);
    if (ok)
        add_rows(&job, canvas);
    free(job.rgb);
    free(job.alpha);
    return ok;
}

void vtr_exr_measure(vtr_bytes bytes, int *width, int *height) {
    vtr_openexr_job job = {.data = bytes.data, .size = bytes.size};
    if (vtr_openexr_read(&job)) {
        *width = (int)job.width;
        *height = (int)job.height;
    }
}
