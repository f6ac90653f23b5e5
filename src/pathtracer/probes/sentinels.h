/* Measures how much the light has changed, whatever the cause, by tracing a few paths again with the same random
 * numbers (after Schied et al., "Gradient Estimation for Real-Time Adaptive Temporal Filtering", 2018). If nothing has
 * changed the answer is exactly 0, however noisy the paths. */
#ifndef VTR_PATHTRACER_PROBES_SENTINELS_H
#define VTR_PATHTRACER_PROBES_SENTINELS_H
#include "pathtracer/probes/grid.h"

enum { VTR_SENTINEL_COUNT = 256 };

/* Zeroed, none is posted. */
typedef struct {
    struct vtr_sentinel {
        vtr_gather_point point;
        vtr_vector nits;
        uint32_t seed; /* 0: not posted. */
    } all[VTR_SENTINEL_COUNT];
    uint32_t posted_count; /* Ever. */
} vtr_sentinels;

typedef struct {
    float share;    /* Of the light that is there now; it may be above 1. */
    bool is_abrupt; /* Most of the light has come or gone. */
} vtr_light_change;

/* Since the last call, or since they were posted. */
vtr_light_change vtr_sentinels_check(vtr_sentinels *sentinels, const vtr_probe_scene *scene);
/* Moves the oldest `count` to random probes of the grid. */
void vtr_sentinels_post(vtr_sentinels *sentinels, const vtr_probe_scene *scene, const vtr_probe_grid *grid,
                        uint32_t count);

#endif
