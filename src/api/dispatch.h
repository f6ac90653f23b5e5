/* What a caller's renderer is: a rasteriser and a path tracer, each made when it is first needed. */
#ifndef VTR_API_DISPATCH_H
#define VTR_API_DISPATCH_H
#include "api/delivery.h"
#include "pathtracer/path_tracer.h"

struct vitrine_renderer {
    vitrine_renderer_desc desc; /* Its text is owned, and it has no window. */
    vtr_rasteriser *rasteriser;
    vtr_path_tracer *path_tracer;
    bool has_traced_last;
    vtr_delivery deliveries[VTR_MOST_PENDING]; /* A ring, in step with the rasteriser's read-backs. */
    uint32_t first_pending, pending_count;
    vtr_text graphviz;
};

bool vtr_renderer_create(const vitrine_renderer_desc *desc, vitrine_renderer **out, vtr_status *status);
void vtr_renderer_destroy(vitrine_renderer *renderer);
/* Makes the rasteriser, if there is none yet. */
bool vtr_renderer_open_device(vitrine_renderer *renderer, vtr_status *status);

/* `desc` has been checked. */
bool vtr_render_start(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                      vtr_status *status);
bool vtr_render_collect(vitrine_renderer *renderer, uint32_t most_pending, vtr_status *status);
bool vtr_renderer_stats(vitrine_renderer *renderer, vitrine_frame_stats *stats, vtr_status *status);

#endif
