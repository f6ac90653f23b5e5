/* Turns a request for a picture into frames on the device. */
#ifndef VTR_RENDER_RENDERER_H
#define VTR_RENDER_RENDERER_H
#include "render/present/present.h"

enum { VTR_MAX_PICTURES = 8 };

struct vitrine_renderer {
    vtr_gpu *gpu;
    vtr_graph *graph;
    vtr_keep keep;
    vtr_device_scene content;

    bool has_history; /* The last frame was a real-time one, of `previous_view`. */
    vtr_view previous_view;
    double previous_time_s;
    uint32_t frames_since_cut;
    vtr_frame next_sample; /* Of a refining still; it may be drawn while the scene is as `scene_stamp` says. */
    uint64_t scene_stamp;
    vtr_presenter presenter;

    vtr_gpu_buffer *pictures[VTR_MAX_PICTURES]; /* Read back, in the order asked for. */
    vtr_gpu_buffer *counts;                     /* Triangles and meshlets of each phase, for each frame slot. */
    uint32_t draw_calls, light_count, particle_count;
    uint64_t uploaded_bytes;
    vitrine_named_value memory_bytes[VTR_MEMORY_CATEGORY_COUNT];
    vtr_text graphviz;
};

bool vtr_renderer_create(const vitrine_renderer_desc *desc, vitrine_renderer **out, vtr_status *status);
void vtr_renderer_destroy(vitrine_renderer *renderer);
/* `desc` has been checked. */
bool vtr_render(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc, vtr_status *status);
bool vtr_present(vitrine_renderer *renderer, const vitrine_present_desc *desc, vtr_status *status);
bool vtr_renderer_stats(vitrine_renderer *renderer, vitrine_frame_stats *stats, vtr_status *status);

/* Parts of vtr_render: adding the copies to the host, and once they are done handing the pixels over. */
bool vtr_readback_looks_back(const vitrine_frame_desc *desc); /* True if a picture shows motion. */
void vtr_readback_add(vitrine_renderer *renderer, const vtr_frame *frame, const vitrine_frame_desc *desc);
void vtr_readback_deliver(const vitrine_renderer *renderer, const vitrine_frame_desc *desc);

#endif
