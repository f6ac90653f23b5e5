#include "render/atmosphere/atmosphere.h"
#include "render/atmosphere/sky.h"
#include "scene/climate/daylight.h"

VTR_SHADER(sky_noise_comp);
VTR_SHADER(sky_panorama_comp);
VTR_SHADER(sky_backdrop_frag);

enum { PANORAMA_WIDTH = 256, PANORAMA_HEIGHT = 128 };

static vtr_image_desc storage_desc(uint32_t width, uint32_t height) {
    return (vtr_image_desc){
        .format = VTR_RADIANCE_FORMAT, .width = width, .height = height, .usage = VK_IMAGE_USAGE_STORAGE_BIT};
}

static vtr_image noise_image(vtr_graph *graph) {
    bool is_filled;
    const vtr_image noise =
        vtr_graph_kept_image(graph, "sky noise", storage_desc(SKY_NOISE_SIZE, SKY_NOISE_SIZE), 0, &is_filled);
    if (!is_filled) {
        vtr_pass *pass = vtr_graph_pass(graph, "sky noise");
        vtr_pass_store(pass, BINDING_SKY_NOISE, noise);
        vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_sky_noise_comp}, SKY_NOISE_SIZE / 8,
                          SKY_NOISE_SIZE / 8, 1);
    }
    return noise;
}

/* `sun_lux` stands in for the climate's own, and so scales every colour. */
static struct gpu_sky describe(const vitrine_scene *scene, const vtr_climate_state *state, float sun_lux) {
    vtr_climate_rules rules = *vtr_climate_rules_of(&scene->climate);
    rules.moon_lux *= sun_lux / rules.sun_lux;
    rules.sun_lux = sun_lux;
    const vtr_daylight light = vtr_daylight_of(&rules, state);
    const vec3s sand = glms_vec3_scale(vtr_vec3_at(rules.ground_color, 0), 1 - 0.45f * state->land.wetness);
    const vec3s albedo = glms_vec3_lerp(sand, vtr_vec3(0.8f, 0.83f, 0.88f), state->land.snow);
    const vec3s overhead =
        glms_vec3_lerp(glms_vec3_lerp(light.zenith, light.middle, 0.7f), light.haze, state->air.haze);
    const vec3s direct = glms_vec3_muladds(light.sun_lux, (0.4f + 0.4f * fmaxf(state->to_sun.y, 0)) / VTR_PI,
                                           glms_vec3_scale(light.moon_lux, 0.5f / VTR_PI));
    const vec3s bounced = glms_vec3_scale(glms_vec3_mul(albedo, direct), 0.35f);
    return (struct gpu_sky){.zenith = light.zenith,
                            .middle = light.middle,
                            .horizon = light.horizon,
                            .to_light =
                                glms_vec4(glms_vec3_max(light.moon_lux) > 0 ? state->to_moon : state->to_sun, 0),
                            .sunward = light.sunward,
                            .cloud_lit = light.cloud_lit,
                            .cloud_shade = light.cloud_shade,
                            .haze_color = light.haze,
                            .clouds = state->air.clouds,
                            .haze = state->air.haze,
                            .stars = light.night * glm_smoothstep(0.9f, 0.5f, state->air.clouds) * sun_lux / 4,
                            .moon = glm_smoothstep(0.2f, -0.1f, state->to_sun.y) * sun_lux / 4,
                            .star_turn_rad = -state->hour * VTR_PI / 12,
                            .dip = sinf(glm_rad(rules.horizon_dip_deg)),
                            .to_sun = state->to_sun,
                            .to_moon = state->to_moon,
                            .sun_lux = light.sun_lux,
                            .ground_lit = glms_vec4(glms_vec3_mul(albedo, glms_vec3_add(overhead, direct)), 0),
                            .ground_shade = glms_vec4(glms_vec3_mul(albedo, glms_vec3_add(overhead, bounced)), 0)};
}

struct gpu_sky vtr_atmosphere_sky(const vitrine_scene *scene) {
    struct gpu_sky sky = describe(scene, &scene->climate.now, vtr_climate_rules_of(&scene->climate)->sun_lux);
    sky.sun_lobe = scene->climate.light.generation == 0;
    return sky;
}

static void round_to(float *values, uint32_t count, float step) {
    for (uint32_t i = 0; i < count; i++)
        values[i] = roundf(values[i] / step) * step;
}

static float brightness_of(const struct gpu_sky *sky) {
    return glms_vec3_hadd(glms_vec3_lerp(glms_vec3_lerp(sky->zenith, sky->horizon, 0.35f), sky->haze_color, sky->haze));
}

/* Every new panorama must be prefiltered, so it follows the sky in steps; `scale` smooths its brightness between. */
vtr_image vtr_atmosphere_panorama(vtr_frame *frame, float *scale, uint64_t *version) {
    const vtr_climate *climate = &frame->scene->climate;
    const vtr_climate_rules *rules = vtr_climate_rules_of(climate);
    vtr_climate_state stepped = climate->now;
    round_to(&stepped.hour, 1, fabsf(stepped.to_sun.y) < 0.35f ? 0.1f : 0.5f);
    round_to((float *)&stepped.air, sizeof stepped.air / sizeof(float), 1.0f / 32);
    round_to(&stepped.air.declination_deg, 1, 2);
    round_to((float *)&stepped.land, sizeof stepped.land / sizeof(float), 1.0f / 8);
    vtr_climate_place_sun(rules, &stepped);
    const struct gpu_sky exact = describe(frame->scene, &climate->now, 1);
    struct gpu_sky sky = describe(frame->scene, &stepped, 1);
    sky.pixel_rad = VTR_PI / PANORAMA_HEIGHT;
    sky.sun_lobe = climate->light.generation == 0;
    *scale = rules->sun_lux * brightness_of(&exact) / fmaxf(brightness_of(&sky), 1e-12f);
    *version = vtr_hash(VTR_HASH_START, &sky, sizeof sky);

    bool is_painted;
    const vtr_image noise = noise_image(frame->graph);
    frame->environment.sky_noise = noise;
    const vtr_image panorama = vtr_graph_kept_image(
        frame->graph, "sky panorama", storage_desc(PANORAMA_WIDTH, PANORAMA_HEIGHT), *version, &is_painted);
    if (!is_painted) {
        vtr_pass *pass = vtr_graph_pass(frame->graph, "sky panorama");
        vtr_pass_read(pass, BINDING_SKY, vtr_graph_data(frame->graph, &sky, sizeof sky));
        vtr_pass_sample(pass, BINDING_SKY_NOISE, noise, VTR_TILED);
        vtr_pass_store(pass, BINDING_SKY_PANORAMA, panorama);
        vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_sky_panorama_comp}, PANORAMA_WIDTH / 8,
                          PANORAMA_HEIGHT / 8, 1);
    }
    return panorama;
}

bool vtr_atmosphere_draw(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    const vtr_climate *climate = &frame->scene->climate;
    if (vtr_environment_parse(settings->environment, &(vec3s){0}) != VTR_ENVIRONMENT_SKY)
        return false;
    const float turn_rad = glm_rad(settings->environment_rotation_deg);
    struct gpu_sky sky =
        describe(frame->scene, &climate->now,
                 vtr_climate_rules_of(climate)->sun_lux * settings->environment_strength * frame->camera.exposure);
    sky.rotation = (vec2s){{cosf(turn_rad), sinf(turn_rad)}};
    sky.pixel_rad = frame->view.is_parallel ? 0.001f : 1 / frame->view.focal_px.y;
    sky.cloud_drift.x = (float)fmod(-0.002 * climate->now.time_s, 1);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "sky");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_SKY, vtr_graph_data(frame->graph, &sky, sizeof sky));
    vtr_pass_sample(pass, BINDING_SKY_NOISE, frame->environment.sky_noise, VTR_TILED);
    vtr_pass_fullscreen(
        pass, &(vtr_program){.fragment = &vtr_shader_sky_backdrop_frag, .constants[CONSTANT_SKY_NIGHT] = sky.moon > 0},
        VTR_DEPTH_SAME);
    return true;
}
