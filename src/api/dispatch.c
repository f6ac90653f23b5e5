#include "api/dispatch.h"
#include "pathtracer/coverage.h"

static bool keep_text(const char *text, const char **kept) {
    *kept = text ? vtr_duplicate_text(text) : NULL;
    return *kept || !text;
}

bool vtr_renderer_create(const vitrine_renderer_desc *desc, vitrine_renderer **out, vtr_status *status) {
    vitrine_renderer *renderer = VTR_NEW(vitrine_renderer, 1);
    if (!renderer)
        return vtr_fail_memory(status);
    vitrine_renderer_desc *own = &renderer->desc;
    *own = (vitrine_renderer_desc){.flags = desc->flags, .on_warning = desc->on_warning, .user = desc->user};
    bool ok;
    if (desc->flags & VITRINE_RENDERER_DEVICE_ON_DEMAND && !desc->window)
        ok = (keep_text(desc->device, &own->device) && keep_text(desc->cache_folder, &own->cache_folder)) ||
             vtr_fail_memory(status);
    else
        ok = vtr_rasteriser_create(desc, &renderer->rasteriser, status);
    if (ok)
        *out = renderer;
    else
        vtr_renderer_destroy(renderer);
    return ok;
}

void vtr_renderer_destroy(vitrine_renderer *renderer) {
    if (renderer->rasteriser)
        vtr_rasteriser_destroy(renderer->rasteriser);
    vtr_path_tracer_destroy(renderer->path_tracer);
    free((char *)renderer->desc.device);
    free((char *)renderer->desc.cache_folder);
    for (uint32_t i = 0; i < VTR_MOST_PENDING; i++)
        vtr_delivery_free(&renderer->deliveries[i]);
    free(renderer->graphviz.data);
    free(renderer);
}

bool vtr_renderer_open_device(vitrine_renderer *renderer, vtr_status *status) {
    return renderer->rasteriser || vtr_rasteriser_create(&renderer->desc, &renderer->rasteriser, status);
}

static bool trace(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                  vtr_status *status) {
    const vtr_warnings warnings = {renderer->desc.on_warning, renderer->desc.user};
    if (!renderer->path_tracer && !(renderer->path_tracer = vtr_path_tracer_create(warnings)))
        return vtr_fail_memory(status);
    if (renderer->rasteriser)
        vtr_rasteriser_cut(renderer->rasteriser);
    if (!vtr_trace_picture(renderer->path_tracer, scene, desc, status))
        return false;
    if (!desc->present)
        return true;
    vtr_bitmap shown = {0};
    const bool ok = vtr_path_tracer_display(renderer->path_tracer, &scene->settings.in_force, &shown, status) &&
                    vtr_present(renderer->rasteriser, &shown, desc->present, status);
    free(shown.rgba8);
    return ok;
}

/* An update applies the camera's own settings and the climate, either of which may change the choice. It is left to the
 * rasteriser where nothing can. */
static bool choose_tracing(vitrine_scene *scene, const vitrine_frame_desc *desc, bool *traces, vtr_status *status) {
    *traces = false;
    if (desc->kind == VITRINE_FRAME_REALTIME ||
        (!vtr_settings_ask_for_paths(&scene->settings.in_force) && scene->source.camera_settings.count == 0))
        return true;
    if (!vtr_scene_update(scene, scene->settings.in_force.time_s[0], status))
        return false;
    *traces = vtr_stills_are_traced(scene) &&
              (vtr_paths_can_fill(desc->width, desc->height) || scene->settings.in_force.renderer == VTR_RENDERER_PATH);
    return true;
}

static bool goes_on_refining(const vitrine_renderer *renderer, const vitrine_scene *scene,
                             const vitrine_frame_desc *desc) {
    if (renderer->has_traced_last)
        return renderer->path_tracer && vtr_path_tracer_can_refine(renderer->path_tracer, scene, desc);
    return renderer->rasteriser && vtr_rasteriser_can_refine(renderer->rasteriser, scene, desc);
}

static bool rasterise(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                      uint32_t readback, vtr_status *status) {
    if (renderer->path_tracer)
        vtr_path_tracer_cut(renderer->path_tracer);
    if (!vtr_renderer_open_device(renderer, status))
        return false;
    renderer->rasteriser->next_readback = readback;
    return vtr_rasterise(renderer->rasteriser, scene, desc, status);
}

bool vtr_render_collect(vitrine_renderer *renderer, uint32_t most_pending, vtr_status *status) {
    while (renderer->pending_count > 0) {
        const vtr_delivery *delivery = &renderer->deliveries[renderer->first_pending];
        if (!vtr_readback_deliver(renderer->rasteriser, renderer->first_pending, delivery->pictures,
                                  delivery->picture_count, renderer->pending_count > most_pending, status))
            break;
        vtr_delivery_finish(delivery);
        renderer->first_pending = (renderer->first_pending + 1) % VTR_MOST_PENDING;
        renderer->pending_count--;
    }
    if (status->code != VITRINE_OK)
        renderer->pending_count = 0;
    /* So that a caller who always waits needs one set of buffers. */
    if (renderer->pending_count == 0)
        renderer->first_pending = 0;
    return status->code == VITRINE_OK;
}

bool vtr_render_start(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                      vtr_status *status) {
    if (!goes_on_refining(renderer, scene, desc) && !choose_tracing(scene, desc, &renderer->has_traced_last, status))
        return false;
    const bool traces = renderer->has_traced_last;
    if (desc->picture_count == 0)
        return traces ? trace(renderer, scene, desc, status) : rasterise(renderer, scene, desc, 0, status);
    if (!vtr_render_collect(renderer, traces ? 0 : VTR_MOST_PENDING - 1, status))
        return false;
    const uint32_t place = (renderer->first_pending + renderer->pending_count) % VTR_MOST_PENDING;
    vtr_delivery *delivery = &renderer->deliveries[place];
    vtr_delivery_begin(delivery, desc);
    vitrine_frame_desc asked = *desc;
    asked.pictures = delivery->pictures;
    if (!(traces ? trace(renderer, scene, &asked, status) : rasterise(renderer, scene, &asked, place, status)) ||
        !vtr_delivery_note_scene(delivery, desc, scene, status))
        return false;
    if (traces)
        vtr_delivery_finish(delivery);
    else
        renderer->pending_count++;
    return true;
}

bool vtr_renderer_stats(vitrine_renderer *renderer, vitrine_frame_stats *stats, vtr_status *status) {
    if (renderer->rasteriser && !renderer->has_traced_last)
        return vtr_rasteriser_stats(renderer->rasteriser, stats, status);
    *stats = (vitrine_frame_stats){.device = "the path tracer"};
    if (renderer->path_tracer)
        vtr_path_tracer_stats(renderer->path_tracer, stats);
    return true;
}
