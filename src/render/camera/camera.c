#include "render/display/display.h"
#include "render/frame.h"

/* The first sample is at the pixel's centre, and the rest are spread evenly round it. */
static vec2s jitter_of(uint32_t index) {
    const float x = vtr_halton(index, 2), y = vtr_halton(index, 3);
    return (vec2s){{x >= 0.5f ? x - 1 : x, y >= 0.5f ? y - 1 : y}};
}

static mat4s steady_clip_from_world(const vtr_view *view) {
    return glms_mat4_mul(vtr_view_projection(view, glms_vec2_zero()), view->view_from_world);
}

static struct gpu_frame uniforms_of(const vtr_frame *frame) {
    const vtr_view *view = &frame->view;
    const mat4s projection = vtr_view_projection(view, frame->camera.jitter_px);
    const vec2s center_px = glms_vec2_add(view->center_px, frame->camera.jitter_px);
    return (struct gpu_frame){.world_from_view = view->world_from_view,
                              .view_from_world = view->view_from_world,
                              .clip_from_view = projection,
                              .steady_clip_from_world = steady_clip_from_world(view),
                              .previous_clip_from_world = steady_clip_from_world(&frame->previous_view),
                              .metres_from_depth = view->is_parallel ? vtr_vec4(-1, projection.m32, 0, projection.m22)
                                                                     : vtr_vec4(0, projection.m32, 1, projection.m22),
                              .ray_scale = {{1 / view->focal_px.x, -1 / view->focal_px.y}},
                              .ray_offset = {{-center_px.x / view->focal_px.x, center_px.y / view->focal_px.y}},
                              .size_px = {{(float)frame->width, (float)frame->height}},
                              .jitter_px = frame->camera.jitter_px,
                              .perspective = view->is_parallel ? 0 : 1,
                              .exposure = frame->camera.exposure,
                              .index = frame->index,
                              .seed = frame->settings->seed};
}

bool vtr_camera_looks_back(const vtr_settings *settings) {
    (void)settings;
    return false;
}

void vtr_camera_begin(vtr_frame *frame) {
    vtr_frame_camera *camera = &frame->camera;
    camera->jitter_px = jitter_of(frame->sample);
    camera->exposure = isnan(frame->settings->exposure) ? 1 : frame->settings->exposure;
    const struct gpu_frame uniforms = uniforms_of(frame);
    camera->clip_from_world = glms_mat4_mul(uniforms.clip_from_view, uniforms.view_from_world);
    frame->uniforms = vtr_graph_data(frame->graph, &uniforms, sizeof uniforms);
}

void vtr_camera_finish(vtr_frame *frame) {
    if (frame->sample_count > 1)
        vtr_accumulate_add(frame);
    if (vtr_frame_is_last_sample(frame))
        vtr_display_add(frame, frame->settings->fxaa && frame->sample_count == 1);
}
