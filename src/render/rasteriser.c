#include "render/rasteriser.h"
#include "render/camera/camera.h"
#include "render/environment/environment.h"
#include "scene/distortion.h"

bool vtr_rasteriser_create(const vitrine_renderer_desc *desc, vtr_rasteriser **out, vtr_status *status) {
    vtr_rasteriser *rasteriser = VTR_NEW(vtr_rasteriser, 1);
    if (!(rasteriser || vtr_fail_memory(status)) || !vtr_gpu_create(desc, &rasteriser->gpu, status)) {
        free(rasteriser);
        return false;
    }
    rasteriser->content.gpu = rasteriser->gpu;
    if (!(rasteriser->graph = vtr_graph_create(rasteriser->gpu))) {
        vtr_rasteriser_destroy(rasteriser);
        return vtr_fail_memory(status);
    }
    *out = rasteriser;
    return true;
}

void vtr_rasteriser_destroy(vtr_rasteriser *rasteriser) {
    vtr_keep_free(&rasteriser->keep, rasteriser->gpu);
    vtr_presenter_free(&rasteriser->presenter, rasteriser->gpu);
    vtr_device_scene_clear(&rasteriser->content);
    if (rasteriser->graph)
        vtr_graph_destroy(rasteriser->graph);
    for (uint32_t i = 0; i < VTR_MOST_PENDING; i++)
        for (uint32_t k = 0; k < VTR_MAX_PICTURES; k++)
            vtr_gpu_buffer_release(rasteriser->gpu, rasteriser->readbacks[i].pictures[k]);
    vtr_gpu_buffer_release(rasteriser->gpu, rasteriser->counts);
    vtr_gpu_destroy(rasteriser->gpu);
    free(rasteriser);
}

static bool fail_with_device(vtr_rasteriser *rasteriser, vtr_status *status) {
    *status = *vtr_gpu_status(rasteriser->gpu);
    return false;
}

static bool draw_sample(vtr_rasteriser *rasteriser, vtr_frame frame, const vitrine_frame_desc *desc) {
    vtr_cmd *cmd = vtr_gpu_begin_frame(rasteriser->gpu);
    if (cmd && frame.sample == 0)
        vtr_device_scene_sync(&rasteriser->content, frame.scene);
    if (!vtr_gpu_ok(rasteriser->gpu))
        return false;
    frame.request = desc;
    frame.index = rasteriser->frames_since_cut + frame.sample;
    const bool is_last = vtr_frame_is_last_sample(&frame), presents = is_last && desc->present;
    vtr_graph_begin(rasteriser->graph);
    vtr_frame_declare(&frame);
    if (is_last)
        vtr_readback_add(rasteriser, &frame, desc);
    if (presents)
        vtr_presenter_keep(&rasteriser->presenter, &frame);
    const bool recorded = vtr_graph_run(rasteriser->graph, cmd);
    rasteriser->light_count = frame.lights.sun_count - (frame.lights.first_sun ? 1 : 0) + frame.lights.grid.light_count;
    rasteriser->was_cancelled = frame.gi.was_cancelled;
    rasteriser->particle_count = frame.particles.count;
    rasteriser->draw_calls = vtr_cmd_draw_calls(cmd);
    return recorded &&
           (!presents || vtr_presenter_record(&rasteriser->presenter, rasteriser->gpu, cmd, desc->present)) &&
           vtr_gpu_submit(rasteriser->gpu);
}

/* Joins the frame to the one before, or cuts. */
static void follow_history(vtr_rasteriser *rasteriser, vtr_frame *frame, bool cut) {
    const bool continues =
        rasteriser->has_history && !frame->is_still && !cut && rasteriser->content.identity == frame->scene->identity &&
        rasteriser->previous_view.width == frame->width && rasteriser->previous_view.height == frame->height;
    if (!continues)
        vtr_graph_forget_history(rasteriser->graph);
    if (continues || !frame->previous_view.width)
        frame->previous_view = continues ? rasteriser->previous_view : frame->view;
    const float elapsed_s = (float)(frame->settings->time_s[0] - rasteriser->previous_time_s);
    frame->interval_s = continues && elapsed_s > 0 ? elapsed_s : 1 / frame->settings->fps;
    rasteriser->previous_time_s = frame->settings->time_s[0];
    rasteriser->frames_since_cut = continues ? rasteriser->frames_since_cut + 1 : 0;
    rasteriser->has_history = !frame->is_still;
    rasteriser->previous_view = frame->view;
}

/* Shows the device the scene as it was one frame earlier, so that a still has motion too. */
static bool look_back(vtr_rasteriser *rasteriser, vitrine_scene *scene, vtr_frame *frame, vtr_status *status) {
    const double time_s = frame->settings->time_s[0] - 1.0 / frame->settings->fps;
    if (!vtr_scene_update(scene, time_s, status) ||
        !vtr_scene_view(scene, time_s, frame->width, frame->height, &frame->previous_view, status))
        return false;
    if (vtr_gpu_begin_frame(rasteriser->gpu)) {
        vtr_device_scene_sync(&rasteriser->content, scene);
        vtr_gpu_submit(rasteriser->gpu);
    }
    return true;
}

static bool begin_picture(vtr_rasteriser *rasteriser, vitrine_scene *scene, const vitrine_frame_desc *desc,
                          vtr_frame *frame, vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    const uint32_t largest = vtr_gpu_longest_side(rasteriser->gpu);
    if (desc->width > largest || desc->height > largest)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "%ux%u pixels is too large: this device draws at most %u a side", desc->width, desc->height,
                        largest);
    *frame = (vtr_frame){.gpu = rasteriser->gpu,
                         .graph = rasteriser->graph,
                         .keep = &rasteriser->keep,
                         .scene = scene,
                         .settings = settings,
                         .content = &rasteriser->content,
                         .width = desc->width,
                         .height = desc->height,
                         .is_still = desc->kind != VITRINE_FRAME_REALTIME,
                         .is_refining = desc->kind == VITRINE_FRAME_REFINING};
    if (frame->is_still && (vtr_camera_looks_back(settings) || vtr_readback_looks_back(desc)) &&
        !look_back(rasteriser, scene, frame, status))
        return false;
    if (!vtr_scene_update(scene, settings->time_s[0], status) ||
        !vtr_scene_view(scene, settings->time_s[0], desc->width, desc->height, &frame->picture_view, status) ||
        !vtr_environment_prepare(&rasteriser->keep, settings, status))
        return false;
    frame->view = vtr_view_without_distortion(&frame->picture_view, largest);
    frame->previous_view = vtr_view_without_distortion(&frame->previous_view, largest);
    frame->width = frame->view.width;
    frame->height = frame->view.height;
    frame->sample_count = frame->is_still && settings->debug_view == 0 ? settings->samples : 1;
    follow_history(rasteriser, frame, desc->cut);
    return true;
}

void vtr_rasteriser_cut(vtr_rasteriser *rasteriser) {
    rasteriser->has_history = false;
    rasteriser->next_sample.sample_count = 0;
}

bool vtr_rasteriser_can_refine(const vtr_rasteriser *rasteriser, const vitrine_scene *scene,
                               const vitrine_frame_desc *desc) {
    const vtr_frame *next = &rasteriser->next_sample;
    return desc->kind == VITRINE_FRAME_REFINING && !desc->cut && next->sample < next->sample_count &&
           next->picture_view.width == desc->width && next->picture_view.height == desc->height &&
           rasteriser->content.identity == scene->identity && rasteriser->scene_stamp == vtr_scene_stamp(scene) &&
           scene->dirty.count == 0;
}

bool vtr_rasterise(vtr_rasteriser *rasteriser, vitrine_scene *scene, const vitrine_frame_desc *desc,
                   vtr_status *status) {
    vtr_frame *frame = &rasteriser->next_sample;
    const uint64_t uploaded_before = vtr_gpu_memory(rasteriser->gpu)->uploaded_bytes;
    if (!vtr_rasteriser_can_refine(rasteriser, scene, desc) && !begin_picture(rasteriser, scene, desc, frame, status))
        return false;
    const uint32_t end = frame->is_refining ? frame->sample + 1 : frame->sample_count;
    rasteriser->scene_stamp = vtr_scene_stamp(scene);
    for (; frame->sample < end; frame->sample++) {
        if (frame->sample > 0 && desc->on_progress &&
            desc->on_progress(desc->user, (float)frame->sample / (float)frame->sample_count))
            return vtr_fail(status, VITRINE_ERROR_CANCELLED, "the frame was cancelled");
        if (!draw_sample(rasteriser, *frame, desc))
            return fail_with_device(rasteriser, status);
        if (rasteriser->was_cancelled) {
            vtr_rasteriser_cut(rasteriser);
            return vtr_fail(status, VITRINE_ERROR_CANCELLED, "the frame was cancelled");
        }
    }
    if (desc->picture_count > 0)
        rasteriser->readbacks[rasteriser->next_readback].submission = vtr_gpu_last_submission(rasteriser->gpu);
    rasteriser->uploaded_bytes = vtr_gpu_memory(rasteriser->gpu)->uploaded_bytes - uploaded_before;
    return true;
}

bool vtr_present(vtr_rasteriser *rasteriser, const vtr_bitmap *picture, const vitrine_present_desc *desc,
                 vtr_status *status) {
    vtr_cmd *cmd = vtr_gpu_begin_frame(rasteriser->gpu);
    if (cmd && picture)
        vtr_presenter_upload(&rasteriser->presenter, rasteriser->gpu, picture);
    return (cmd && vtr_presenter_record(&rasteriser->presenter, rasteriser->gpu, cmd, desc) &&
            vtr_gpu_submit(rasteriser->gpu)) ||
           fail_with_device(rasteriser, status);
}
