/* Diffuse global illumination for the rasteriser. Light is gathered by rays at screen probes (grid.h), whose paths
 * (bounce.h) end in a cache in world space (cache.h). A still gathers it all at once. Real-time frames each add a
 * budget of rays to what they inherit, and forget as fast as the light changes (sentinels.h). */
#ifndef VTR_PATHTRACER_PROBES_H
#define VTR_PATHTRACER_PROBES_H
#include "pathtracer/probes/sentinels.h"

/* A zeroed one is empty. It is large, so keep it on the heap. */
typedef struct {
    vtr_probe_scene scene; /* The caller sets all but its world. */
    vtr_probe_screen screen, before;
    vtr_probe_cache cache;
    vtr_sentinels sentinels;
    VTR_ARRAY(struct vtr_probe_row) rows;
    uint64_t scene_stamp, geometry_revision;
    uint32_t frame;        /* Since it last started afresh. */
    float stale_share;     /* Of the light that the probes remember, by the sentinels. */
    float rays_per_sample; /* In the frame before. */
} vtr_probes;

typedef struct {
    vtr_probe_layout layout;
    uint32_t seed;
    uint32_t samples;    /* For each probe of a still; 0 for a real-time frame. */
    uint32_t ray_budget; /* Of a real-time frame. */
    bool continues;      /* From the real-time frame before. */
    float interval_s;
    /* May be NULL. A still asks it between rounds; if it gives true, the still makes do with what it has. */
    bool (*should_stop)(void *user, float share_done);
    void *user;
} vtr_probe_request;

/* Of an updated scene. It leaves the light in the `filtered` of the screen's grids. */
bool vtr_probes_update(vtr_probes *probes, vitrine_scene *scene, const vtr_probe_request *request, vtr_status *status);
void vtr_probes_free(vtr_probes *probes);

static inline bool vtr_probes_are_catching_up(const vtr_probes *probes) {
    return probes->stale_share > 0.05f;
}

/* The rest is for the files that make up that update. */

typedef struct {
    uint64_t samples, rays;
} vtr_probe_effort;

typedef struct {
    const vtr_probe_request *request;
    float samples;
    float (*need_of)(const vtr_probe_grid *grid, uint32_t index); /* Multiplies `samples`. */
} vtr_probe_round;

/* Adds samples to the probes, and to `effort` what that took. */
bool vtr_probes_trace(vtr_probes *probes, const vtr_probe_round *round, vtr_probe_effort *effort, vtr_status *status);
void vtr_probes_free_rows(vtr_probes *probes);

#endif
