/* What emitters and water start as. The numbers suit a scene about two metres across, at an exposure of 1. */
#include "scene/nature/nature.h"

const char *const vtr_emitter_kind_names[VTR_EMITTER_KIND_COUNT] = {"rain", "snow", "dust", "fire", "smoke", "sparks"};

// clang-format off
static const vtr_emitter presets[VTR_EMITTER_KIND_COUNT] = {
    [VTR_RAIN] = {.count = 3600, .lifetime_s = 2, .fills_weather = 1, .extent_m = {1, 1, 1},
                  .velocity_m_s = {0, -2.2f, 0}, .spread_m_s = 0.1f, .gravity_m_s2 = 6.6f, .drag_per_s = 3, .wind = 1,
                  .turbulence_m_s = 0.1f, .eddy_m = 1.5f, .ground = VTR_GROUND_SPLASHES,
                  .size_m = {0.003f, 0.003f}, .streak_s = 0.03f,
                  .color = {0.85f, 0.92f, 1}, .end_color = {0.85f, 0.92f, 1}, .opacity = 0.8f,
                  .haze_size_m = 0.6f, .haze_opacity = 0.05f, .light_range_m = 0.2f},
    [VTR_SNOW] = {.count = 6000, .lifetime_s = 6, .fills_weather = 1, .extent_m = {1, 1, 1},
                  .velocity_m_s = {0, -0.16f, 0}, .spread_m_s = 0.05f, .gravity_m_s2 = 0.48f, .drag_per_s = 3, .wind = 0.6f,
                  .turbulence_m_s = 0.08f, .eddy_m = 0.6f, .ground = VTR_GROUND_HOLDS, .shaken = 1,
                  .size_m = {0.012f, 0.012f}, .streak_s = 0.008f,
                  .color = {1, 1, 1}, .end_color = {1, 1, 1}, .opacity = 1,
                  .haze_size_m = 0.6f, .haze_opacity = 0.05f, .light_range_m = 0.2f},
    [VTR_DUST] = {.count = 8000, .lifetime_s = 4, .fills_weather = 1, .extent_m = {1, 1, 1},
                  .spread_m_s = 0.05f, .gravity_m_s2 = 0.1f, .drag_per_s = 4, .wind = 1,
                  .turbulence_m_s = 0.22f, .eddy_m = 0.8f, .ground = VTR_GROUND_ABSORBS, .shaken = 0.7f,
                  .size_m = {0.003f, 0.003f}, .streak_s = 0.018f,
                  .color = {0.95f, 0.72f, 0.44f}, .end_color = {0.95f, 0.72f, 0.44f}, .opacity = 0.9f,
                  .haze_count = 130, .haze_size_m = 0.55f, .haze_opacity = 0.55f, .light_range_m = 0.2f},
    [VTR_FIRE] = {.count = 60, .lifetime_s = 0.7f, .extent_m = {0.04f, 0.008f, 0.04f},
                  .velocity_m_s = {0, 0.08f, 0}, .spread_m_s = 0.02f, .gravity_m_s2 = -0.9f, .drag_per_s = 2.5f, .wind = 0.15f,
                  .turbulence_m_s = 0.13f, .eddy_m = 0.16f, .gather_per_s = 1.6f,
                  .size_m = {0.055f, 0.02f}, .streak_s = 0.3f,
                  .color = {1, 0.54f, 0.06f}, .end_color = {1, 0.2f, 0.01f}, .opacity = 1, .glow = 1.25f,
                  .haze_size_m = 0.3f, .haze_opacity = 0.05f,
                  .lights = 3, .light_cd = 0.05f, .light_range_m = 1, .light_wrap = 0.3f},
    [VTR_SMOKE] = {.count = 70, .lifetime_s = 4.5f, .extent_m = {0.02f, 0.02f, 0.02f},
                   .velocity_m_s = {0, 0.18f, 0}, .spread_m_s = 0.02f, .gravity_m_s2 = -0.2f, .drag_per_s = 1.5f, .wind = 0.3f,
                   .turbulence_m_s = 0.05f, .eddy_m = 0.4f,
                   .size_m = {0.05f, 0.26f},
                   .color = {0.25f, 0.24f, 0.23f}, .end_color = {0.55f, 0.55f, 0.56f}, .opacity = 0.3f,
                   .haze_size_m = 0.3f, .haze_opacity = 0.05f, .light_range_m = 0.2f},
    [VTR_SPARKS] = {.count = 200, .lifetime_s = 2.4f, .extent_m = {0.03f, 0.01f, 0.03f},
                    .velocity_m_s = {0, 0.4f, 0}, .spread_m_s = 0.3f, .gravity_m_s2 = -0.04f, .drag_per_s = 1.3f, .wind = 0.3f,
                    .turbulence_m_s = 0.22f, .eddy_m = 0.3f, .ground = VTR_GROUND_HOLDS,
                    .size_m = {0.0022f, 0.001f}, .streak_s = 0.035f,
                    .color = {1, 0.55f, 0.08f}, .end_color = {1, 0.2f, 0.01f}, .opacity = 1, .glow = 4.5f,
                    .haze_size_m = 0.3f, .haze_opacity = 0.05f,
                    .lights = 200, .light_cd = 0.0007f, .light_range_m = 0.11f, .light_wrap = 0.6f},
};
// clang-format on

bool vtr_emitter_kind_find(const char *name, vtr_emitter_kind *kind, vtr_status *status) {
    for (*kind = 0; *kind < VTR_EMITTER_KIND_COUNT; ++*kind)
        if (strcmp(name, vtr_emitter_kind_names[*kind]) == 0)
            return true;
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT,
                    "'%s' is no kind of emitter: choose rain, snow, dust, fire, smoke or sparks", name);
}

vtr_emitter vtr_emitter_preset(vtr_emitter_kind kind) {
    vtr_emitter emitter = presets[kind];
    emitter.kind = kind;
    emitter.strength = emitter.scale = 1;
    return emitter;
}

vtr_water vtr_water_default(void) {
    return (vtr_water){.size_m = {1, 1},
                       .absorption_per_m = {36, 9, 8},
                       .color = {0.006f, 0.17f, 0.25f},
                       .roughness = 0.06f,
                       .shore_m = 0.005f,
                       .wave_height_m = 0.002f,
                       .wave_length_m = 0.2f,
                       .ripples = 1,
                       .refraction = 1};
}
