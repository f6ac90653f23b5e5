#include "scene/climate/daylight.h"

/* For a sun of this many lux. */
#define PALETTE_LUX 4.0f

typedef struct {
    float sun_height; /* The sine of its elevation. */
    vec3s zenith, middle, horizon, sunward, cloud_lit, sun;
} palette;

// clang-format off
static const palette palettes[] = {
    {-0.30f, {{0.014f, 0.024f, 0.07f}}, {{0.022f, 0.044f, 0.125f}}, {{0.06f, 0.11f, 0.22f}},
     {{0.06f, 0.11f, 0.22f}}, {{0.1f, 0.14f, 0.24f}}, {{0, 0, 0}}},
    {-0.14f, {{0.02f, 0.036f, 0.12f}}, {{0.06f, 0.07f, 0.24f}}, {{0.2f, 0.14f, 0.32f}},
     {{0.6f, 0.19f, 0.14f}}, {{0.24f, 0.12f, 0.24f}}, {{0, 0, 0}}},
    {-0.04f, {{0.04f, 0.07f, 0.26f}}, {{0.2f, 0.13f, 0.4f}}, {{0.75f, 0.24f, 0.24f}},
     {{1.3f, 0.38f, 0.08f}}, {{0.95f, 0.24f, 0.22f}}, {{0, 0, 0}}},
    {0.03f, {{0.04f, 0.1f, 0.34f}}, {{0.22f, 0.18f, 0.48f}}, {{1.05f, 0.38f, 0.2f}},
     {{1.5f, 0.6f, 0.1f}}, {{1.3f, 0.42f, 0.24f}}, {{1.2f, 0.45f, 0.14f}}},
    {0.14f, {{0.04f, 0.15f, 0.46f}}, {{0.14f, 0.29f, 0.6f}}, {{1.1f, 0.62f, 0.32f}},
     {{1.45f, 0.8f, 0.24f}}, {{1.35f, 0.72f, 0.42f}}, {{1.3f, 0.76f, 0.36f}}},
    {0.34f, {{0.05f, 0.19f, 0.58f}}, {{0.13f, 0.36f, 0.76f}}, {{0.8f, 0.74f, 0.64f}},
     {{1.1f, 0.88f, 0.58f}}, {{1.15f, 0.98f, 0.82f}}, {{1.1f, 0.88f, 0.62f}}},
    {0.70f, {{0.05f, 0.19f, 0.62f}}, {{0.12f, 0.36f, 0.8f}}, {{0.58f, 0.74f, 0.9f}},
     {{0.72f, 0.8f, 0.88f}}, {{1.05f, 1.04f, 1.02f}}, {{0.86f, 0.81f, 0.72f}}},
};
// clang-format on

vtr_daylight vtr_daylight_of(const vtr_climate_rules *rules, const vtr_climate_state *state) {
    const vtr_air *air = &state->air;
    const float height = state->to_sun.y, strength = rules->sun_lux / PALETTE_LUX;
    const palette *low = palettes;
    while (low + 2 < palettes + VTR_COUNT(palettes) && height > low[1].sun_height)
        low++;
    const float share = glm_clamp_zo((height - low->sun_height) / (low[1].sun_height - low->sun_height));
#define PAINT(field) glms_vec3_scale(glms_vec3_lerp(low->field, low[1].field, share), strength)
    vtr_daylight light = {.zenith = PAINT(zenith),
                          .middle = PAINT(middle),
                          .horizon = PAINT(horizon),
                          .sunward = PAINT(sunward),
                          .cloud_lit = PAINT(cloud_lit),
                          .night = glm_smoothstep(-0.04f, -0.24f, height)};
    light.sun_lux = glms_vec3_scale(PAINT(sun), PALETTE_LUX * air->sunlight);
#undef PAINT
    const float moonlight = glm_smoothstep(-0.04f, -0.16f, height) * glm_smoothstep(0, 0.15f, state->to_moon.y);
    light.moon_lux = glms_vec3_scale(vtr_vec3(0.26f, 0.42f, 1.2f), rules->moon_lux * moonlight * air->sunlight);

    /* Haze is lit by the whole sky, and tints the sunlight that it lets through. */
    const vec3s tint = vtr_vec3_at(air->haze_color, 0), skylight = glms_vec3_lerp(light.horizon, light.cloud_lit, 0.6f);
    light.haze = glms_vec3_mul(tint, glms_vec3_lerp(skylight, glms_vec3_broadcast(glms_vec3_max(skylight)), 0.45f));
    light.sun_lux = glms_vec3_mul(
        light.sun_lux,
        glms_vec3_lerp(glms_vec3_one(), glms_vec3_divs(tint, fmaxf(glms_vec3_max(tint), 1e-6f)), 0.5f * air->haze));
    const float overcast = glm_smoothstep(0.5f, 1, air->clouds);
    light.cloud_shade =
        glms_vec3_lerp(glms_vec3_lerp(light.middle, light.horizon, 0.2f), glms_vec3_scale(light.haze, 0.4f), overcast);
    light.cloud_lit = glms_vec3_lerp(light.cloud_lit, glms_vec3_scale(light.haze, 1.6f), overcast);
    light.middle = glms_vec3_lerp(light.middle, light.haze, 0.85f * overcast);
    light.horizon = glms_vec3_lerp(light.horizon, light.haze, 0.85f * overcast);
    light.sunward = glms_vec3_lerp(light.sunward, light.haze, 0.75f * overcast);
    return light;
}
