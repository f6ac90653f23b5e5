/* One sample of one picture, as its passes are declared. Each technique reads what it needs here and adds its results.
 */
#ifndef VTR_RENDER_FRAME_H
#define VTR_RENDER_FRAME_H
#include "graph/graph.h"
#include "render/bindings.h"
#include "render/device_scene/device_scene.h"
#include "render/keep.h"
#include "render/products.h"
#include "render/shared/frame.h"
#include "scene/view.h"

#define VTR_RADIANCE_FORMAT VK_FORMAT_R16G16B16A16_SFLOAT

typedef struct {
    vtr_gpu *gpu;
    vtr_graph *graph;
    vtr_keep *keep;
    const vitrine_scene *scene;
    const vtr_settings *settings;
    const vtr_device_scene *content;

    uint32_t width, height;
    bool is_still;
    bool is_refining;              /* Every sample of this still becomes a picture, and so counts as the last. */
    uint32_t sample, sample_count; /* A real-time frame is sample 0 of 1. */
    uint32_t index;                /* The sample of a still, or the real-time frames since a cut. */
    vtr_view view, previous_view;  /* Pinholes, of the frame's size. */
    vtr_view picture_view;         /* The same as `view`, unless the lens distorts. `display` has its size. */
    float interval_s;              /* Since the frame before, which gave the previous view and places; above 0. */
    const vitrine_frame_desc *request;

    vtr_frame_camera camera;
    vtr_buffer uniforms, instances;
    vtr_frame_deform deform;
    vtr_frame_weather weather;
    vtr_frame_particles particles;
    vtr_frame_reflections reflections;
    vtr_frame_gi gi;
    vtr_frame_visibility visibility;
    vtr_frame_lights lights;
    vtr_frame_shadows shadows;
    vtr_frame_environment environment;
    vtr_frame_translucent translucent;
    vtr_frame_splats splats;

    vtr_image depth;             /* Reversed; 0 where nothing is. */
    vtr_image gbuffer;           /* geometry/gbuffer.glsl; undefined where nothing is. */
    vtr_image motion;            /* Pixels since the frame before; none unless the camera wants it. */
    vtr_image ambient_occlusion; /* Red is the unoccluded share; may be none. */
    vtr_image radiance;          /* Times exposure and coverage, with the coverage in alpha. */
    vtr_image glow;              /* Bloom's, to be added on the way to the display; may be none. */
    vtr_image display;           /* Tone-mapped sRGB with straight alpha; only in the last sample. */
} vtr_frame;

/* Declares all the passes. */
void vtr_frame_declare(vtr_frame *frame);

static inline bool vtr_frame_is_last_sample(const vtr_frame *frame) {
    return frame->is_refining || frame->sample + 1 == frame->sample_count;
}

static inline vtr_image vtr_frame_image(const vtr_frame *frame, const char *name, VkFormat format) {
    return vtr_graph_image(frame->graph, name, format, frame->width, frame->height);
}

/* A picture that a pass makes from the one that it made the frame before. */
typedef struct {
    vtr_image before; /* May be none. */
    vtr_image now;
    vtr_image kept; /* Copy `now` here, after the pass. */
} vtr_feedback;

static inline vtr_feedback vtr_frame_feedback(const vtr_frame *frame, const char *name, VkFormat format) {
    const vtr_image_desc desc = {
        .format = format, .width = frame->width, .height = frame->height, .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    vtr_feedback feedback = {.now = vtr_frame_image(frame, name, format)};
    feedback.kept = vtr_graph_history(frame->graph, name, desc, &feedback.before);
    return feedback;
}

/* False, as the device's error. */
#define vtr_frame_fail_memory(frame) vtr_fail_memory(vtr_gpu_status((frame)->gpu))

/* A member of the frame's vtr_keep, zeroed at first. NULL, as the device's error, when memory has run out. */
#define VTR_KEPT(frame, member) VTR_KEEP((frame)->keep, member, vtr_gpu_status((frame)->gpu))

#endif
