/* Exposing the film: tracing each pixel's paths, on all cores. */
#ifndef VTR_PATHTRACER_EXPOSE_H
#define VTR_PATHTRACER_EXPOSE_H
#include "pathtracer/picture/film.h"

typedef struct {
    /* Each pixel is brought up to `least_paths`, and then by `planned_share` towards its block's plan. */
    uint32_t least_paths;
    float planned_share;
    uint32_t thread_limit;
    /* Called on the caller's thread with the share that is done. False stops the work, and leaves the film sound. */
    bool (*goes_on)(void *user, float share);
    void *user;
} vtr_exposure_run;

/* A pixel's sums depend only on how many paths it has, and not on the runs or threads that gave them. */
bool vtr_film_expose(vtr_film *film, const vtr_shot *shot, const vtr_exposure_run *run, vtr_status *status);

#endif
