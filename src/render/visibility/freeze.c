/* Holds the camera's culling still, as a diagnostic. */
#include "render/visibility/visibility.h"

typedef struct vtr_kept_frozen_view {
    uint64_t count; /* Of freezes so far. */
    bool is_frozen;
    vtr_view view;
    mat4s clip_from_world;
} frozen_view;

static bool same_place(const vtr_view *a, const vtr_view *b) {
    bool same = a->width == b->width && a->height == b->height;
    for (int column = 0; column < 4; column++)
        same &= glms_vec4_eqv(a->world_from_view.col[column], b->world_from_view.col[column]);
    return same;
}

bool vtr_cull_freeze(const vtr_frame *frame, vtr_cull_request *request) {
    frozen_view *frozen = VTR_KEPT(frame, frozen_view);
    if (!frozen || !frame->settings->cull_freeze) {
        if (frozen)
            frozen->is_frozen = false;
        return true;
    }
    if (request->tests & CULL_LATE)
        return false;
    if (!frozen->is_frozen)
        *frozen = (frozen_view){frozen->count + 1, true, frame->view, request->clip_from_world};
    bool has_pyramid;
    const vtr_image pyramid =
        vtr_graph_kept_image(frame->graph, "frozen pyramid", vtr_pyramid_desc(frozen->view.width, frozen->view.height),
                             frozen->count, &has_pyramid);
    /* The first frame after a cut has none yet, so it is taken from the first that does. */
    if (!has_pyramid && request->pyramid.id && same_place(&frozen->view, &frame->previous_view)) {
        vtr_pyramid_copy(frame->graph, request->pyramid, pyramid);
        has_pyramid = true;
    }
    request->view = &frozen->view;
    request->clip_from_world = request->pyramid_clip_from_world = frozen->clip_from_world;
    request->pyramid = has_pyramid ? pyramid : (vtr_image){0};
    request->tests = (request->tests & ~CULL_EARLY) | (has_pyramid ? CULL_EARLY : 0);
    return true;
}
