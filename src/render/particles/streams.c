#include "render/particles/streams.h"

_Static_assert(GROUND_ABSORBS == VTR_GROUND_ABSORBS && GROUND_SPLASHES == VTR_GROUND_SPLASHES, "one numbering");

#define SETTLE_S 7.0f /* What a shake throws up is down again after this long. */
#define STEP_RANGE 1073741824.0

/* Negative before the shake, and if there was none. */
static float since_shake_s(const vtr_frame *frame) {
    const double since_s = frame->settings->time_s[0] - frame->settings->shake_time_s[0];
    return since_s >= 0 ? (float)since_s : -1;
}

float vtr_emitter_strength(const vtr_frame *frame, const vtr_emitter *emitter) {
    if (!vtr_carrier_shows(frame->scene, emitter->entity))
        return 0;
    const float since_s = since_shake_s(frame), snow = frame->scene->nature.weather.snow;
    const float loose = emitter->kind == VTR_SNOW ? sqrtf(snow) : 1 - snow;
    const float airborne = since_s < 0 ? 0 : 1 - glm_smoothstep(0.2f * SETTLE_S, SETTLE_S, since_s);
    return fmaxf(emitter->strength, emitter->shaken * loose * airborne);
}

static void describe_motion(const vtr_frame *frame, vtr_stream *stream) {
    const vtr_emitter *e = stream->emitter;
    const struct gpu_weather *air = &frame->weather.air;
    const uint32_t key[] = {frame->settings->seed, e->entity.slot, stream->is_haze};
    struct gpu_stream *out = &stream->gpu;
    out->motion = (struct gpu_motion){.velocity_m_s = glms_vec3_scale(vtr_vec3_at(e->velocity_m_s, 0), e->scale),
                                      .spread_m_s = e->spread_m_s * e->scale,
                                      .extent_m = glms_vec3_scale(vtr_vec3_at(e->extent_m, 0), e->scale),
                                      .gravity_m_s2 = e->gravity_m_s2 * e->scale,
                                      .drag_per_s = e->drag_per_s,
                                      .turbulence_m_s = e->turbulence_m_s * e->scale,
                                      .eddies_per_m = 1 / (e->eddy_m * e->scale),
                                      .gather_per_s = e->gather_per_s,
                                      .seed = (uint32_t)vtr_hash(VTR_HASH_START, key, sizeof key),
                                      .life_steps = (uint32_t)lroundf(e->lifetime_s * STEPS_PER_S),
                                      .fills = e->fills_weather > 0};
    out->origin_world = glms_vec3(frame->scene->entities.items[e->entity.slot].world_from_local.col[3]);
    out->wind_m_s = glms_vec3_scale(air->wind_m_s, e->wind);
    if (out->motion.fills && air->inverse_radius > 0) {
        out->origin_world = air->center_world;
        out->motion.extent_m = glms_vec3_broadcast(1 / air->inverse_radius);
    }
    if (out->motion.fills)
        out->motion.extent_m = glms_vec3_maxv(out->motion.extent_m, glms_vec3_broadcast(1e-6f));
    out->hold = glms_vec3_distance(out->origin_world, air->center_world) * air->inverse_radius < 1 ? 1 : 0;

    /* Under drag a speed lasts for about 1 / drag. */
    const float lasting_s = 1 / fmaxf(e->drag_per_s, 1 / e->lifetime_s);
    const float lasting_m_s = fabsf(out->motion.gravity_m_s2) * lasting_s + 1.5f * out->motion.turbulence_m_s +
                              1.2f * glms_vec3_norm(out->wind_m_s);
    const float travel_m =
        (glms_vec3_norm(out->motion.velocity_m_s) + out->motion.spread_m_s) * lasting_s + lasting_m_s * e->lifetime_s;
    stream->reach_m = glms_vec3_norm(out->motion.extent_m) + (out->motion.fills ? 0 : travel_m);
}

static void describe_look(const vtr_frame *frame, vtr_stream *stream) {
    const vtr_emitter *e = stream->emitter;
    struct gpu_stream *out = &stream->gpu;
    const bool is_haze = stream->is_haze;
    out->look = is_haze || e->kind == VTR_SMOKE ? LOOK_PUFF : e->kind == VTR_FIRE ? LOOK_FLAME : LOOK_GRAIN;
    out->ground = (uint32_t)lroundf(e->ground);
    out->color = vtr_vec3_at(e->color, 0);
    out->end_color = vtr_vec3_at(e->end_color, 0);
    out->opacity = is_haze ? e->haze_opacity : e->opacity;
    out->glow = e->glow * frame->camera.exposure * (is_haze ? e->haze_opacity : 1);
    out->streak_s = is_haze ? 0 : e->streak_s;
    for (int i = 0; i < 2; i++)
        out->radius_m.raw[i] = (is_haze ? e->haze_size_m : e->size_m[i]) * e->scale / 2;
}

static void describe_moment(const vtr_frame *frame, vtr_stream *stream, uint32_t slots) {
    struct gpu_stream *out = &stream->gpu;
    /* Steps count from the middle of their range, so that earlier times have them too. */
    const double steps = frame->settings->time_s[0] * STEPS_PER_S, whole = floor(steps);
    out->step = (uint32_t)(whole - floor(whole / STEP_RANGE + 0.5) * STEP_RANGE + STEP_RANGE);
    out->since_step_s = (float)((steps - whole) / STEPS_PER_S);
    out->shown = (float)slots * vtr_emitter_strength(frame, stream->emitter);
    out->unshaken = ceilf((float)slots * stream->emitter->strength);
    out->count = VTR_MIN((uint32_t)ceilf(out->shown), slots);
    const float since_s = fmaxf(since_shake_s(frame), 0);
    out->swirl_rad = 5 * stream->emitter->shaken * (1 - expf(-since_s / 1.2f));
    out->rise = (1 - expf(-since_s / 0.3f)) * (1 - 0.8f * glm_smoothstep(0.2f * SETTLE_S, SETTLE_S, since_s));
}

static void fit_sort(const vtr_frame *frame, vtr_streams *streams) {
    float nearest_m = FLT_MAX, farthest_m = -FLT_MAX;
    for (const vtr_stream *s = streams->all.items; s < streams->all.items + streams->all.count; s++) {
        const float depth_m = -vtr_transform_point(&frame->view.view_from_world, s->gpu.origin_world).z;
        nearest_m = fminf(nearest_m, fmaxf(depth_m - s->reach_m, frame->view.near_m));
        farthest_m = fmaxf(farthest_m, depth_m + s->reach_m);
    }
    for (uint32_t i = 0; i < streams->all.count; i++) {
        streams->all.items[i].gpu.nearest_m = nearest_m;
        streams->all.items[i].gpu.per_depth_m = 1 / fmaxf(farthest_m - nearest_m, 1e-6f);
    }
}

bool vtr_streams_describe(const vtr_frame *frame, vtr_streams *streams) {
    const vtr_nature *nature = &frame->scene->nature;
    streams->all.count = streams->state_count = streams->sprite_count = 0;
    streams->version = VTR_HASH_START;
    for (uint32_t i = 0; i < 2 * nature->emitters.count; i++) {
        vtr_stream stream = {.emitter = &nature->emitters.items[i / 2], .is_haze = i % 2};
        if (!vtr_carrier_shows(frame->scene, stream.emitter->entity))
            continue;
        const float wanted = stream.is_haze ? stream.emitter->haze_count : stream.emitter->count;
        const uint32_t slots =
            VTR_MIN((uint32_t)(wanted * frame->settings->particle_share), VTR_MAX_PARTICLES - streams->state_count);
        describe_motion(frame, &stream);
        describe_look(frame, &stream);
        describe_moment(frame, &stream, slots);
        stream.gpu.motion.first_state = streams->state_count;
        stream.gpu.first_sprite = streams->sprite_count;
        streams->state_count += slots;
        streams->sprite_count += stream.gpu.count;
        streams->version = vtr_hash(streams->version, &stream.gpu.motion, sizeof stream.gpu.motion);
        if (stream.gpu.count > 0 && !VTR_APPEND(&streams->all, stream))
            return false;
    }
    fit_sort(frame, streams);
    return true;
}
