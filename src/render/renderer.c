#include "render/renderer.h"
#include "render/camera/camera.h"
#include "render/environment/environment.h"

bool vtr_renderer_create(const vitrine_renderer_desc *desc, vitrine_renderer **out, vtr_status *status) {
    vitrine_renderer *renderer = VTR_NEW(vitrine_renderer, 1);
    if (!(renderer || vtr_fail_memory(status)) || !vtr_gpu_create(desc, &renderer->gpu, status)) {
        free(renderer);
        return false;
    }
    renderer->content.gpu = renderer->gpu;
    if (!(renderer->graph = vtr_graph_create(renderer->gpu))) {
        vtr_renderer_destroy(renderer);
        return vtr_fail_memory(status);
    }
    *out = renderer;
    return true;
}

void vtr_renderer_destroy(vitrine_renderer *renderer) {
    vtr_keep_free(&renderer->keep, renderer->gpu);
    vtr_presenter_free(&renderer->presenter, renderer->gpu);
    vtr_device_scene_clear(&renderer->content);
    if (renderer->graph)
        vtr_graph_destroy(renderer->graph);
    for (uint32_t i = 0; i < VTR_MAX_PICTURES; i++)
        vtr_gpu_buffer_release(renderer->gpu, renderer->pictures[i]);
    vtr_gpu_buffer_release(renderer->gpu, renderer->counts);
    vtr_gpu_destroy(renderer->gpu);
    free(renderer->graphviz.data);
    free(renderer);
}

static bool fail_with_device(vitrine_renderer *renderer, vtr_status *status) {
    *status = *vtr_gpu_status(renderer->gpu);
    return false;
}

static bool draw_sample(vitrine_renderer *renderer, vtr_frame frame, const vitrine_frame_desc *desc) {
    vtr_cmd *cmd = vtr_gpu_begin_frame(renderer->gpu);
    if (cmd && frame.sample == 0)
        vtr_device_scene_sync(&renderer->content, frame.scene);
    if (!vtr_gpu_ok(renderer->gpu))
        return false;
    frame.request = desc;
    frame.index = renderer->frames_since_cut + frame.sample;
    const bool is_last = vtr_frame_is_last_sample(&frame), presents = is_last && desc->present;
    vtr_graph_begin(renderer->graph);
    vtr_frame_declare(&frame);
    if (is_last)
        vtr_readback_add(renderer, &frame, desc);
    if (presents)
        vtr_presenter_keep(&renderer->presenter, &frame);
    const bool recorded = vtr_graph_run(renderer->graph, cmd);
    renderer->light_count = frame.lights.sun_count + frame.lights.grid.light_count;
    renderer->particle_count = frame.particles.count;
    renderer->draw_calls = vtr_cmd_draw_calls(cmd);
    return recorded && (!presents || vtr_presenter_record(&renderer->presenter, renderer->gpu, cmd, desc->present)) &&
           vtr_gpu_submit(renderer->gpu);
}

/* Joins the frame to the one before, or cuts. */
static void follow_history(vitrine_renderer *renderer, vtr_frame *frame, bool cut) {
    const bool continues =
        renderer->has_history && !frame->is_still && !cut && renderer->content.identity == frame->scene->identity &&
        renderer->previous_view.width == frame->width && renderer->previous_view.height == frame->height;
    if (!continues)
        vtr_graph_forget_history(renderer->graph);
    if (continues || !frame->previous_view.width)
        frame->previous_view = continues ? renderer->previous_view : frame->view;
    const float elapsed_s = (float)(frame->settings->time_s[0] - renderer->previous_time_s);
    frame->interval_s = continues && elapsed_s > 0 ? elapsed_s : 1 / frame->settings->fps;
    renderer->previous_time_s = frame->settings->time_s[0];
    renderer->frames_since_cut = continues ? renderer->frames_since_cut + 1 : 0;
    renderer->has_history = !frame->is_still;
    renderer->previous_view = frame->view;
}

/* Shows the device the scene as it was one frame earlier, so that a still has motion too. */
static bool look_back(vitrine_renderer *renderer, vitrine_scene *scene, vtr_frame *frame, vtr_status *status) {
    const double time_s = frame->settings->time_s[0] - 1.0 / frame->settings->fps;
    if (!vtr_scene_update(scene, time_s, status) ||
        !vtr_scene_view(scene, time_s, frame->width, frame->height, &frame->previous_view, status))
        return false;
    if (vtr_gpu_begin_frame(renderer->gpu)) {
        vtr_device_scene_sync(&renderer->content, scene);
        vtr_gpu_submit(renderer->gpu);
    }
    return true;
}

static bool begin_picture(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                          vtr_frame *frame, vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    const VkPhysicalDeviceLimits *limits = &vtr_gpu_can(renderer->gpu)->limits;
    const uint32_t largest =
        VTR_MIN(limits->maxImageDimension2D, VTR_MIN(limits->maxFramebufferWidth, limits->maxFramebufferHeight));
    if (desc->width > largest || desc->height > largest)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "%ux%u pixels is too large: this device draws at most %u a side", desc->width, desc->height,
                        largest);
    *frame = (vtr_frame){.gpu = renderer->gpu,
                         .graph = renderer->graph,
                         .keep = &renderer->keep,
                         .scene = scene,
                         .settings = settings,
                         .content = &renderer->content,
                         .width = desc->width,
                         .height = desc->height,
                         .is_still = desc->kind != VITRINE_FRAME_REALTIME,
                         .is_refining = desc->kind == VITRINE_FRAME_REFINING};
    if (frame->is_still && (vtr_camera_looks_back(settings) || vtr_readback_looks_back(desc)) &&
        !look_back(renderer, scene, frame, status))
        return false;
    if (!vtr_scene_update(scene, settings->time_s[0], status) ||
        !vtr_scene_view(scene, settings->time_s[0], desc->width, desc->height, &frame->view, status) ||
        !vtr_environment_prepare(&renderer->keep, settings, status))
        return false;
    frame->sample_count = frame->is_still && settings->debug_view == 0 ? settings->samples : 1;
    follow_history(renderer, frame, desc->cut);
    return true;
}

/* Each term only ever grows, so the sum changes whenever one does. */
static uint64_t stamp_of(const vitrine_scene *scene) {
    return scene->clock + scene->settings.revision + scene->moves_dropped + scene->moves.count;
}

static bool can_refine(const vitrine_renderer *renderer, const vitrine_scene *scene, const vitrine_frame_desc *desc) {
    const vtr_frame *next = &renderer->next_sample;
    return desc->kind == VITRINE_FRAME_REFINING && !desc->cut && next->sample < next->sample_count &&
           next->width == desc->width && next->height == desc->height &&
           renderer->content.identity == scene->identity && renderer->scene_stamp == stamp_of(scene) &&
           scene->dirty.count == 0;
}

bool vtr_render(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc, vtr_status *status) {
    vtr_frame *frame = &renderer->next_sample;
    const uint64_t uploaded_before = vtr_gpu_memory(renderer->gpu)->uploaded_bytes;
    if (!can_refine(renderer, scene, desc) && !begin_picture(renderer, scene, desc, frame, status))
        return false;
    const uint32_t end = frame->is_refining ? frame->sample + 1 : frame->sample_count;
    for (; frame->sample < end; frame->sample++)
        if (!draw_sample(renderer, *frame, desc))
            return fail_with_device(renderer, status);
    if (desc->picture_count > 0 && !vtr_gpu_wait(renderer->gpu))
        return fail_with_device(renderer, status);
    renderer->scene_stamp = stamp_of(scene);
    renderer->uploaded_bytes = vtr_gpu_memory(renderer->gpu)->uploaded_bytes - uploaded_before;
    vtr_readback_deliver(renderer, desc);
    return true;
}

bool vtr_present(vitrine_renderer *renderer, const vitrine_present_desc *desc, vtr_status *status) {
    vtr_cmd *cmd = vtr_gpu_begin_frame(renderer->gpu);
    return (cmd && vtr_presenter_record(&renderer->presenter, renderer->gpu, cmd, desc) &&
            vtr_gpu_submit(renderer->gpu)) ||
           fail_with_device(renderer, status);
}
