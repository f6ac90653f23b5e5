#include "render/gi/gi.h"
#include "render/classic/classic.h"
#include "render/gi/steps.h"

enum { GI_AUTO, GI_ON, GI_OFF }; /* In the order of the setting's choices. */

/* About this many probes lie along the side of a square picture of the same area. */
enum { STILL_PROBES_ACROSS = 160, REALTIME_PROBES_ACROSS = 72, AIR_PROBES_ACROSS = 12 };
enum { PIXELS_PER_RAY = 32, FEWEST_RAYS = 4096, MOST_RAYS = 65536 };
/* Beyond these, keeping the BVH would cost more than drawing does. */
enum { MOST_AUTO_ENTITIES = 20000, MOST_AUTO_TRIANGLES = 4000000 };

typedef struct vtr_kept_gi {
    vtr_probes probes;
    uint64_t sky_version;
    uint32_t next_index; /* Of the real-time frame that may continue from the probes; 0: none. */
} gi_state;

void vtr_kept_gi_free(gi_state *state) {
    if (!state)
        return;
    vtr_probes_free(&state->probes);
    free(state);
}

/* Each mesh counts once. */
static uint64_t count_triangles(const vitrine_scene *scene) {
    uint64_t count = 0;
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->meshes); slot++) {
        const vtr_mesh *mesh = &scene->meshes.items[slot].data;
        for (uint32_t i = 0; VTR_POOL_LIVE(&scene->meshes, slot) && i < mesh->primitives.count; i++)
            if (vtr_primitive_is_traced(&mesh->primitives.items[i]))
                count += mesh->primitives.items[i].index_count / 3;
    }
    return count;
}

static bool is_eye_within(const vtr_view *view, vtr_box box) {
    const vtr_vector eye = vec_load3(view->world_from_view.raw[3]);
    return vec_least(vec_min(eye - vec_from(box.min), vec_from(box.max) - eye)) > 0;
}

static uint32_t count_things(const vitrine_scene *scene) {
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->entities); slot++) {
        const vtr_entity *entity = &scene->entities.items[slot];
        count += VTR_POOL_LIVE(&scene->entities, slot) && entity->parent == VTR_NONE && entity->visible &&
                 (entity->mesh != VTR_NONE || entity->first_child != VTR_NONE);
    }
    return count;
}

/* What glows evenly is meant as a lamp; an emissive texture is mostly a detail. */
static bool has_lamps(const vitrine_scene *scene) {
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->materials); slot++) {
        const vtr_material *material = &scene->materials.items[slot].data;
        if (VTR_POOL_LIVE(&scene->materials, slot) && material->textures[VTR_SLOT_EMISSIVE].image == VTR_NONE &&
            vec_largest(vec_load3(material->emissive)) * material->emissive_strength > 1)
            return true;
    }
    return scene->lights.count > 0;
}

/* One thing in the studio, seen from outside. Ambient occlusion serves for that, at a fraction of the cost. */
static bool is_lone_model(const vtr_frame *frame) {
    return vtr_environment_parse(frame->settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_STUDIO &&
           count_things(frame->scene) == 1 && !has_lamps(frame->scene) &&
           !is_eye_within(&frame->view, frame->scene->bounds);
}

static bool continues(const vtr_frame *frame) {
    return !frame->is_still && frame->index > 0 && frame->keep->gi && frame->keep->gi->next_index == frame->index;
}

static bool shows_light(const vitrine_frame_desc *desc) {
    for (uint32_t i = 0; i < desc->picture_count; i++)
        if (desc->pictures[i].content < VITRINE_CONTENT_DEPTH)
            return true;
    /* Without pictures, it is for a window or is being timed. */
    return desc->present || desc->picture_count == 0 || desc->kind == VITRINE_FRAME_REFINING;
}

static bool is_wanted(const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    if (settings->gi == GI_OFF || settings->shading != VTR_SHADING_PBR || vtr_box_is_empty(frame->scene->bounds) ||
        !shows_light(frame->request))
        return false;
    const uint64_t triangles = count_triangles(frame->scene);
    if (settings->gi == GI_AUTO && !settings->indirect) {
        /* `best` asks for it through `indirect`. Once on, it does not go off as the eye leaves a model. */
        if (settings->preset != VTR_PRESET_BALANCED || (is_lone_model(frame) && !continues(frame)) ||
            VTR_POOL_END(&frame->scene->entities) > MOST_AUTO_ENTITIES || triangles > MOST_AUTO_TRIANGLES)
            return false;
    }
    return triangles > 0 && vtr_embree_is_installed();
}

static vtr_probe_request request_of(const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    const float pixels = (float)frame->width * (float)frame->height, side_px = sqrtf(pixels);
    const float stride_px = frame->is_still ? glm_clamp(side_px / STILL_PROBES_ACROSS, 2, fmaxf(side_px / 400, 4))
                                            : fmaxf(side_px / REALTIME_PROBES_ACROSS, 4);
    const float rays =
        isnan(settings->gi_rays) ? glm_clamp(pixels / PIXELS_PER_RAY, FEWEST_RAYS, MOST_RAYS) : settings->gi_rays;
    const uint32_t air_stride_px = frame->particles.count > 0 ? (uint32_t)ceilf(side_px / AIR_PROBES_ACROSS) : 0;
    return (vtr_probe_request){
        .layout = {&frame->view, frame->scene->bounds, (uint32_t)lroundf(stride_px), air_stride_px, settings->threads},
        .seed = settings->seed,
        .samples = frame->is_still ? settings->gi_samples : 0,
        .ray_budget = (uint32_t)rays,
        .continues = continues(frame),
        .interval_s = frame->interval_s};
}

/* Tracing counts as the first of a still's samples. */
static bool is_cancelled(void *user, float share_done) {
    vtr_frame *frame = user;
    const vitrine_frame_desc *desc = frame->request;
    frame->gi.was_cancelled =
        desc->on_progress && desc->on_progress(desc->user, share_done / (float)frame->sample_count);
    return frame->gi.was_cancelled;
}

static bool trace(vtr_frame *frame, gi_state *state) {
    vtr_probe_request request = request_of(frame);
    request.should_stop = is_cancelled;
    request.user = frame;
    state->next_index = frame->is_still ? 0 : frame->index + 1;
    if (!vtr_gi_describe_light(frame, &state->probes.scene, &state->sky_version))
        return vtr_frame_fail_memory(frame);
    /* Without a shutter time, tracing leaves the scene as it is. */
    return vtr_probes_update(&state->probes, (vitrine_scene *)frame->scene, &request, vtr_gpu_status(frame->gpu));
}

void vtr_gi_add(vtr_frame *frame) {
    if (!is_wanted(frame)) {
        if (frame->keep->gi)
            frame->keep->gi->next_index = 0;
        return;
    }
    gi_state *state = VTR_KEPT(frame, gi);
    if (!state || (frame->sample == 0 && !trace(frame, state)))
        return;
    vtr_gi_upload(frame, &state->probes.screen);
    frame->gi.is_catching_up = !frame->is_still && vtr_probes_are_catching_up(&state->probes);
}

void vtr_pass_read_gi(vtr_pass *pass, const vtr_frame *frame, uint32_t wanted, vtr_program *program) {
    vtr_pass_sample(pass, BINDING_PROBE_IMAGE, frame->gi.probes, VTR_NEAREST);
    vtr_pass_read(pass, BINDING_PROBE_GRIDS, frame->gi.uniforms);
    program->constants[CONSTANT_PROBES] = frame->gi.kinds & (wanted | PROBES_ARE_SPARSE);
}

vtr_image vtr_gi_remaining_occlusion(const vtr_frame *frame) {
    return frame->gi.kinds == 0 || frame->gi.kinds & PROBES_ARE_SPARSE ? frame->ambient_occlusion : (vtr_image){0};
}
