/* How the view becomes samples, and radiance a picture. */
#ifndef VTR_RENDER_CAMERA_H
#define VTR_RENDER_CAMERA_H
#include "render/declarations.h"

typedef struct {
    vec2s jitter_px;
    mat4s clip_from_world; /* With the jitter. */
    float exposure;        /* What lights are multiplied by. Automatic exposure corrects the picture afterwards. */
    float texture_lod_bias;
    bool has_taa, wants_motion;
    vtr_image glow; /* Bloom's, to be added on the way to the display; may be none. */
} vtr_frame_camera;

/* True if a still needs to know where things were one frame earlier. */
bool vtr_camera_looks_back(const vtr_settings *settings);
/* Fills the frame's `camera` and `uniforms`. */
void vtr_camera_begin(vtr_frame *frame);
/* From the frame's `radiance` to its `display`. */
void vtr_camera_finish(vtr_frame *frame);

#endif
