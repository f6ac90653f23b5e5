#include "render/camera/camera.h"
#include "render/camera/jitter.h"
#include "render/debug/debug.h"
#include "scene/exposure.h"
#include "scene/lens.h"

static mat4s steady_clip_from_world(const vtr_view *view) {
    return glms_mat4_mul(vtr_view_projection(view, glms_vec2_zero()), view->view_from_world);
}

static mat4s pixel_from_view(const vtr_view *view) {
    const float x = (float)view->width / 2, y = (float)view->height / 2;
    const mat4s pixel_from_clip = {{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, 1, 0}, {x, y, 0, 1}}};
    return glms_mat4_mul(pixel_from_clip, vtr_view_projection(view, glms_vec2_zero()));
}

/* Written out, since a general inverse loses a near plane that is very near. */
static mat4s view_from_pixel(const vtr_view *view) {
    const mat4s p = vtr_view_projection(view, glms_vec2_zero());
    const float x = 1 / view->focal_px.x, y = -1 / view->focal_px.y;
    const float left = -x * view->center_px.x, top = -y * view->center_px.y;
    if (view->is_parallel)
        return (mat4s){{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, 1 / p.m22, 0}, {left, top, -p.m32 / p.m22, 1}}};
    return (mat4s){{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, 0, 1 / p.m32}, {left, top, -1, p.m22 / p.m32}}};
}

static mat4s previous_pixel_from_pixel(const vtr_frame *frame) {
    const mat4s movement = glms_mat4_mul(frame->previous_view.view_from_world, frame->view.world_from_view);
    return glms_mat4_mul(pixel_from_view(&frame->previous_view),
                         glms_mat4_mul(movement, view_from_pixel(&frame->view)));
}

/* A sky is infinitely far. Before a plain backdrop, only glass and particles show without depth: near the subject. */
static float empty_depth(const vtr_frame *frame, const mat4s *projection) {
    const vtr_background_kind background = vtr_background_parse(frame->settings->background, &(vec3s){0});
    const bool is_studio = vtr_environment_parse(frame->settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_STUDIO;
    if (background == VTR_BACKGROUND_ENVIRONMENT || (background == VTR_BACKGROUND_AUTO && !is_studio))
        return frame->view.is_parallel ? 0 : -projection->m22;
    const vec4s clip =
        glms_mat4_mulv(*projection, vtr_vec4(0, 0, -vtr_camera_subject_depth_m(frame->scene, &frame->view), 1));
    return clip.z / clip.w;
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
                              .previous_pixel_from_pixel = previous_pixel_from_pixel(frame),
                              .metres_from_depth = view->is_parallel ? vtr_vec4(-1, projection.m32, 0, projection.m22)
                                                                     : vtr_vec4(0, projection.m32, 1, projection.m22),
                              .ray_scale = {{1 / view->focal_px.x, -1 / view->focal_px.y}},
                              .ray_offset = {{-center_px.x / view->focal_px.x, center_px.y / view->focal_px.y}},
                              .size_px = {{(float)frame->width, (float)frame->height}},
                              .jitter_px = frame->camera.jitter_px,
                              .perspective = view->is_parallel ? 0 : 1,
                              .exposure = frame->camera.exposure,
                              .unlit_exposure = vtr_unlit_exposure_of(frame->settings),
                              .index = frame->index,
                              .seed = frame->settings->seed,
                              .texture_lod_bias = frame->camera.texture_lod_bias,
                              .empty_depth = empty_depth(frame, &projection)};
}

bool vtr_camera_looks_back(const vtr_settings *settings) {
    return settings->motion_blur || vtr_debug_view_wants_motion(settings);
}

void vtr_camera_begin(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    vtr_frame_camera *camera = &frame->camera;
    camera->has_taa = settings->taa && !frame->is_still && !settings->debug_view;
    camera->wants_motion = camera->has_taa || (settings->ssr && !frame->is_still) || vtr_camera_looks_back(settings);
    camera->jitter_px = camera->has_taa ? vtr_jitter_of_sequence(frame->index)
                                        : vtr_jitter_of_still(frame->sample, frame->sample_count);
    if (settings->debug_view)
        camera->jitter_px = glms_vec2_zero();
    camera->texture_lod_bias = camera->has_taa ? -0.5f : -fminf(log2f((float)frame->sample_count) / 3, 2);
    camera->exposure = vtr_exposure_of(frame->scene, frame->interval_s);
    const struct gpu_frame uniforms = uniforms_of(frame);
    camera->clip_from_world = glms_mat4_mul(uniforms.clip_from_view, uniforms.view_from_world);
    frame->uniforms = vtr_graph_data(frame->graph, &uniforms, sizeof uniforms);
}
