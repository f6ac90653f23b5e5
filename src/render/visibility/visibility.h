/* Deciding on the device what to draw: instances, then meshlets, by frustum, normal cone and depth pyramid. */
#ifndef VTR_RENDER_VISIBILITY_H
#define VTR_RENDER_VISIBILITY_H
#include "render/frame.h"
#include "render/visibility/cull.h"

/* The mean of several samples shows finer detail, and shadow biases allow for only this much. */
#define VTR_FINE_ERROR_SHARE 0.5f

typedef struct {
    const char *name;
    uint32_t tests;     /* CULL_*; those that the settings switch off are left out. */
    uint32_t classes;   /* CLASS_* */
    bool is_one_sample; /* Of the camera, which may then have all of lod.error_px. */
    const vtr_view *view;
    mat4s clip_from_world;
    vtr_image pyramid;
    mat4s pyramid_clip_from_world;
    const vtr_draw_list *early; /* For CULL_LATE. */
    const vtr_draw_list *drawn; /* May be NULL: a list whose draws are done, and whose memory is taken over. */
} vtr_cull_request;

vtr_draw_list vtr_cull(const vtr_frame *frame, const vtr_cull_request *request);

/* Turns a request for the camera into that of the moment when culling was frozen. False: the phase draws nothing. */
bool vtr_cull_freeze(const vtr_frame *frame, vtr_cull_request *request);

void vtr_pyramid_copy(vtr_graph *graph, vtr_image from, vtr_image to);
vtr_image_desc vtr_pyramid_desc(uint32_t width, uint32_t height);
void vtr_pyramid_build(vtr_graph *graph, vtr_image depth, vtr_image pyramid);
/* Builds it again if `drawn`, which has gone into the depth since, holds anything. The device decides. */
void vtr_pyramid_renew(vtr_graph *graph, vtr_image depth, vtr_image pyramid, const vtr_draw_list *drawn);

#endif
