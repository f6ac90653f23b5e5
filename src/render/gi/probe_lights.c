/* The frame's sky, suns and fires for the probes, so that what bounces is the light that the rasteriser shows. */
#include "render/atmosphere/atmosphere.h"
#include "render/environment/environment.h"
#include "render/gi/steps.h"
#include "scene/exposure.h"
#include "scene/formulas/language.h"

/* Enough to meet every texel of the summary, and the lobe of the painted sun. */
enum { SUMMARY_SAMPLES_ACROSS = 8, PAINTED_SAMPLES_ACROSS = 2 };

static vtr_vector summary_texel(const void *summary, vtr_vector direction) {
    const float across = atan2f(direction[2], direction[0]) / (2 * VTR_PI) + 0.5f;
    const float down = acosf(glm_clamp(direction[1], -1, 1)) / VTR_PI;
    const uint32_t x = VTR_MIN((uint32_t)(across * VTR_SUMMARY_WIDTH), VTR_SUMMARY_WIDTH - 1u);
    const uint32_t y = VTR_MIN((uint32_t)(down * VTR_SUMMARY_HEIGHT), VTR_SUMMARY_HEIGHT - 1u);
    return vec_from(((const vec3s *)summary)[y * VTR_SUMMARY_WIDTH + x]);
}

/* atmosphere/sky.glsl in broad strokes, with the clouds and dunes averaged. */
static vtr_vector painted_nits(const void *user, vtr_vector direction) {
    const struct gpu_sky *sky = user;
    const float height = direction[1] + sky->dip, to_sun = vec_dot(direction, vec_from(sky->to_sun));
    const vtr_vector horizon = vec_mix(vec_from(sky->horizon), vec_from(sky->sunward), squared(0.5f + 0.5f * to_sun));
    const vtr_vector ground = vec_mix(vec_load3(sky->ground_shade.raw), vec_load3(sky->ground_lit.raw), 0.65f);
    const float low = squared(squared(1 - clamp_share(height)));
    vtr_vector nits = vec_mix(vec_from(sky->zenith), vec_from(sky->middle), clamp_share(1.8f * low));
    nits = vec_mix(nits, horizon, low * low * low);
    nits = vec_mix(nits, vec_mix(vec_from(sky->cloud_shade), vec_from(sky->cloud_lit), 0.55f), sky->clouds);
    nits = height > 0 ? nits + vec_from(sky->sun_lux) * (0.004f / (1.03f - to_sun)) : vec_mix(horizon, ground, 0.9f);
    nits = vec_mix(nits, vec_from(sky->haze_color), sky->haze * lerp(sky->haze, 1, 0.3f));
    if (sky->sun_lobe > 0)
        nits += vec_from(sky->sun_lux) * (400 / (2 * VTR_PI) * expf(400 * (to_sun - 1)));
    return nits;
}

static bool describe_sky(const vtr_frame *frame, vtr_dome *dome, uint64_t *kept_version) {
    const vtr_settings *settings = frame->settings;
    const vtr_frame_environment *environment = &frame->environment;
    const float exposure = fmaxf(frame->camera.exposure, 1e-30f);
    dome->turn_cosine = cosf(glm_rad(settings->environment_rotation_deg));
    dome->turn_sine = sinf(glm_rad(settings->environment_rotation_deg));
    dome->scale = environment->panorama.id ? environment->exposed_scale / exposure : 0;
    if (!environment->panorama.id)
        return true;
    if (!environment->summary) {
        const struct gpu_sky sky = vtr_atmosphere_sky(frame->scene);
        dome->scale = settings->environment_strength;
        *kept_version = 0;
        return vtr_dome_paint(dome, painted_nits, &sky, PAINTED_SAMPLES_ACROSS);
    }
    const uint64_t version = environment->version + 1;
    const bool ok =
        version == *kept_version || vtr_dome_paint(dome, summary_texel, environment->summary, SUMMARY_SAMPLES_ACROSS);
    *kept_version = ok ? version : 0;
    return ok;
}

/* All the lights of an emitter's particles, as one. */
static vtr_plain_light describe_fire(const vtr_particle_lights *group) {
    const float radius_m = 0.15f * group->light.particle_range_m;
    return (vtr_plain_light){.place = vec_from(group->light.position_world) + vec_xyz(0, radius_m, 0),
                             .strength = vec_from(group->light.intensity_cd) * vec_from(group->mean_color) *
                                         (float)group->count,
                             .radius_m = radius_m,
                             .range_m = group->light.particle_range_m};
}

bool vtr_gi_describe_light(const vtr_frame *frame, vtr_probe_scene *scene, uint64_t *sky_version) {
    const struct gpu_light_grid *grid = &frame->lights.grid;
    const float exposure = fmaxf(frame->camera.exposure, 1e-30f);
    scene->unlit_nits = vtr_unlit_exposure_of(frame->settings) / exposure;
    scene->casts_shadows = frame->settings->shadows;
    scene->light_count = 0;
    for (uint32_t i = 0; i < frame->lights.sun_count; i++)
        scene->lights[scene->light_count++] = (vtr_plain_light){.place = vec_load3(grid->to_sun_world[i].raw),
                                                                .strength = vec_load3(grid->sun_lux[i].raw),
                                                                .spread = grid->to_sun_world[i].w};
    for (uint32_t i = 0; i < frame->particles.light_group_count && scene->light_count < VTR_MOST_PLAIN_LIGHTS; i++)
        scene->lights[scene->light_count++] = describe_fire(&frame->particles.lights[i]);
    for (uint32_t i = 0; i < scene->light_count; i++)
        scene->lights[i].strength /= exposure;
    return describe_sky(frame, &scene->dome, sky_version);
}
