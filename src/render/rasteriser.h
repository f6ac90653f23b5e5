/* Turns a request for a picture into frames on the device. */
#ifndef VTR_RENDER_RASTERISER_H
#define VTR_RENDER_RASTERISER_H
#include "render/present/present.h"

enum { VTR_MAX_PICTURES = 16, VTR_MOST_PENDING = 2 };

/* Where one frame's pictures come back, in the order asked for. */
typedef struct {
    vtr_gpu_buffer *pictures[VTR_MAX_PICTURES];
    uint64_t submission;
} vtr_readback;

typedef struct {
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
    bool was_cancelled; /* During the last sample. */
    vtr_presenter presenter;

    vtr_readback readbacks[VTR_MOST_PENDING];
    uint32_t next_readback; /* The one that the next frame fills. */
    vtr_gpu_buffer *counts; /* Triangles and meshlets of each phase, for each frame slot. */
    uint32_t draw_calls, light_count, particle_count;
    uint64_t uploaded_bytes;
    vitrine_named_value memory_bytes[VTR_MEMORY_CATEGORY_COUNT];
} vtr_rasteriser;

bool vtr_rasteriser_create(const vitrine_renderer_desc *desc, vtr_rasteriser **out, vtr_status *status);
void vtr_rasteriser_destroy(vtr_rasteriser *rasteriser);
/* `desc` has been checked. It does not wait for the pictures. */
bool vtr_rasterise(vtr_rasteriser *rasteriser, vitrine_scene *scene, const vitrine_frame_desc *desc,
                   vtr_status *status);
/* True if the frame would add a sample to the still before it. */
bool vtr_rasteriser_can_refine(const vtr_rasteriser *rasteriser, const vitrine_scene *scene,
                               const vitrine_frame_desc *desc);
/* Forgets the frames so far. */
void vtr_rasteriser_cut(vtr_rasteriser *rasteriser);
/* Shows a picture from the host, or with NULL the last one again. */
bool vtr_present(vtr_rasteriser *rasteriser, const vtr_bitmap *picture, const vitrine_present_desc *desc,
                 vtr_status *status);
bool vtr_rasteriser_stats(vtr_rasteriser *rasteriser, vitrine_frame_stats *stats, vtr_status *status);

/* Hands a frame's pixels over once they have come. False if they have not, or with a failure. */
bool vtr_readback_deliver(const vtr_rasteriser *rasteriser, uint32_t readback, const vitrine_picture *pictures,
                          uint32_t count, bool waits, vtr_status *status);

/* Parts of vtr_rasterise, which add the copies to the host. */
bool vtr_readback_looks_back(const vitrine_frame_desc *desc); /* True if a picture shows motion. */
void vtr_readback_add(vtr_rasteriser *rasteriser, const vtr_frame *frame, const vitrine_frame_desc *desc);

#endif
