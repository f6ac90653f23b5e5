/* The climate's state at a time. The land remembers only the last few years, so any time costs the same to reach. */
#include "asset/procedural/noise.h"
#include "scene/climate/climate.h"

enum { STEPS_A_YEAR = 512, YEARS_REMEMBERED = 2, SETTLING_STEPS = 64 };

const vtr_climate_rules vtr_default_climate_rules = {.day_s = 120,
                                                     .start_hour = 10,
                                                     .night_speed = 1,
                                                     .latitude_deg = 32,
                                                     .sun_lux = 4,
                                                     .moon_lux = 1,
                                                     .blend_s = 6,
                                                     .ground_color = {0.6f, 0.33f, 0.15f},
                                                     .soak_s = 6,
                                                     .dry_s = 20,
                                                     .settle_s = 14,
                                                     .melt_s = 12,
                                                     .freeze_s = 10,
                                                     .fill_s = 20,
                                                     .drain_s = 120,
                                                     .grow_s = 25,
                                                     .drought_s = 50,
                                                     .burn_s = 20,
                                                     .regrow_s = 30};

static const vtr_land mild_land = {.water = 0.9f, .growth = 0.9f};

vtr_air vtr_air_default(const char *name) {
    if (strcmp(name, "rain") == 0)
        return (vtr_air){0.4f, 0.95f, 0.4f, {0.14f, 0.19f, 0.27f}, {0.3f, 0, 0.1f}, 1, 0, 14, 0};
    if (strcmp(name, "snow") == 0)
        return (vtr_air){0.5f, 0.9f, 0.45f, {0.19f, 0.27f, 0.45f}, {0.1f, 0, 0.05f}, 0, 1, -8, -8};
    if (strcmp(name, "dust") == 0)
        return (vtr_air){0.75f, 1, 0.7f, {0.3f, 0.155f, 0.075f}, {1.2f, 0, 0.3f}, 0, 0, 38, 12};
    return (vtr_air){1, 0.3f, 0, {0.7f, 0.6f, 0.5f}, {0.15f, 0, 0.05f}, 0, 0, 26, 6};
}

static void blend(const void *from, const void *to, float share, void *out, size_t size) {
    for (size_t i = 0; i < size / sizeof(float); i++)
        ((float *)out)[i] = glm_lerp(((const float *)from)[i], ((const float *)to)[i], share);
}

static double wrap(double value, double period) {
    return value - period * floor(value / period);
}

/* In its last seconds a weather gives way to the next. */
static void find_weather(const vtr_climate *climate, double into_year_s, vtr_climate_state *state) {
    const vtr_weather_kind *weathers = climate->weathers.items;
    const uint32_t count = climate->weathers.count;
    uint32_t i = 0;
    for (; i + 1 < count && into_year_s >= weathers[i].duration_s; i++)
        into_year_s -= weathers[i].duration_s;
    const float blend_s = fminf(climate->rules.blend_s, weathers[i].duration_s);
    state->previous = i;
    state->weather = (i + 1) % count;
    state->arrived = blend_s > 0 ? glm_smoothstep(-blend_s, 0, (float)(into_year_s - weathers[i].duration_s)) : 0;
    blend(&weathers[i].air, &weathers[state->weather].air, state->arrived, &state->air, sizeof(vtr_air));
}

static void change(float *share, float by) {
    *share = glm_clamp_zo(*share + by);
}

static void weather_the_land(const vtr_climate_rules *r, const vtr_air *air, float step_s, vtr_land *land) {
    const float warmth = glm_clamp(air->temperature_c / 4, -1, 1), thaw = fmaxf(warmth, 0);
    const float melting = land->snow > 0 ? thaw : 0, wetting = fmaxf(air->rain, 0.5f * melting);
    const float drying = thaw * (1 - fminf(4 * wetting, 1));
    change(&land->snow, step_s * (air->snow / r->settle_s - thaw / r->melt_s));
    change(&land->ice, -step_s * warmth / r->freeze_s);
    change(&land->wetness, step_s * (wetting / r->soak_s - (drying + land->ice) / r->dry_s));
    change(&land->water, step_s * (wetting / r->fill_s - drying / r->drain_s));
    change(&land->growth, step_s * (land->wetness > 0.1f ? thaw / r->grow_s : -drying / r->drain_s));
    change(&land->thirst,
           step_s * (air->temperature_c >= 30 && land->wetness == 0 ? 1 / r->drought_s : -wetting / r->soak_s));
}

/* True if a plant catches fire in this step. */
static bool burn(const vtr_climate_rules *r, const vtr_air *air, float step_s, bool *burning, vtr_land *land) {
    const bool catches = !*burning && land->thirst >= 1 && land->burnt == 0 && land->charred == 0;
    *burning = (*burning || catches) && land->burnt < 1 && air->rain + air->snow < 0.3f;
    change(&land->fire, step_s * (*burning ? 8 : -8) / r->burn_s);
    if (*burning) {
        land->thirst = 0;
        change(&land->burnt, step_s / r->burn_s);
        change(&land->charred, 3 * step_s / r->burn_s);
    } else if (land->wetness > 0.1f || land->charred < 1) {
        change(&land->burnt, -step_s / r->regrow_s);
        change(&land->charred, -4 * step_s / r->regrow_s);
    }
    return catches;
}

static void pass_the_years(const vtr_climate *climate, uint32_t seed, vtr_climate_state *state) {
    double year_s = 0;
    for (uint32_t i = 0; i < climate->weathers.count; i++)
        year_s += climate->weathers.items[i].duration_s;
    const double year = floor(state->time_s / year_s), into_year_s = wrap(state->time_s, year_s);
    const double step_s = year_s / STEPS_A_YEAR, steps = into_year_s / step_s;
    vtr_land before = mild_land, land = mild_land;
    bool burning = false;
    for (uint32_t step = 0; step <= YEARS_REMEMBERED * STEPS_A_YEAR + (uint32_t)steps; step++) {
        const uint32_t years_on = step / STEPS_A_YEAR;
        before = land;
        find_weather(climate, (step % STEPS_A_YEAR) * step_s, state);
        weather_the_land(&climate->rules, &state->air, (float)step_s, &land);
        if (burn(&climate->rules, &state->air, (float)step_s, &burning, &land))
            state->victim = vtr_scramble(seed, (uint32_t)wrap(year + years_on - YEARS_REMEMBERED, 1 << 30));
    }
    blend(&before, &land, (float)(steps - floor(steps)), &state->land, sizeof land);
    find_weather(climate, into_year_s, state);
}

/* A weather that is held shows the land as it would be after a good while of it. */
static bool hold_weather(const vtr_climate *climate, const vtr_climate_rules *rules, const char *name, bool is_built_in,
                         vtr_climate_state *state, vtr_status *status) {
    state->air = vtr_air_default(name);
    for (uint32_t i = 0; i < climate->weathers.count; i++) {
        if (strcmp(climate->weathers.items[i].name, name) == 0) {
            state->weather = state->previous = i;
            state->air = climate->weathers.items[i].air;
        }
    }
    const float while_s = 1.25f * fmaxf(rules->soak_s, fmaxf(rules->settle_s, rules->freeze_s));
    state->land = mild_land;
    for (int i = 0; i < SETTLING_STEPS; i++)
        weather_the_land(rules, &state->air, while_s / SETTLING_STEPS, &state->land);
    return is_built_in || state->weather != VTR_NONE ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT, "there is no weather '%s' among the scene's %u", name,
                    climate->weathers.count);
}

static vec3s direction_in_sky(float latitude_deg, float declination_deg, float hour) {
    const float latitude = glm_rad(latitude_deg), declination = glm_rad(declination_deg),
                angle = (hour - 12) * VTR_PI / 12;
    const float along_axis = sinf(declination), towards_noon = cosf(declination) * cosf(angle);
    return vtr_vec3(-cosf(declination) * sinf(angle), sinf(latitude) * along_axis + cosf(latitude) * towards_noon,
                    sinf(latitude) * towards_noon - cosf(latitude) * along_axis);
}

void vtr_climate_place_sun(const vtr_climate_rules *rules, vtr_climate_state *state) {
    /* The moon is always two days short of full, so it is up by dusk. */
    state->to_sun = direction_in_sky(rules->latitude_deg, state->air.declination_deg, state->hour);
    state->to_moon = direction_in_sky(rules->latitude_deg, -state->air.declination_deg, state->hour + 13.2f);
}

/* Time is counted from dawn, in hours of daylight. */
static float hour_at(const vtr_climate_rules *rules, double time_s) {
    const double dawn = 5, light = 14, dark = (24 - light) / rules->night_speed;
    const double first = wrap(rules->start_hour - dawn, 24);
    const double start = fmin(first, light) + fmax(first - light, 0) / rules->night_speed;
    const double now = wrap(start + (light + dark) * time_s / rules->day_s, light + dark);
    return (float)wrap(dawn + fmin(now, light) + fmax(now - light, 0) * rules->night_speed, 24);
}

bool vtr_climate_state_at(const vtr_climate *climate, const vtr_settings *settings, double time_s,
                          vtr_climate_state *state, vtr_status *status) {
    static const char *const held[] = {"clear", "clear", "rain", "snow", "dust"};
    const vtr_climate_rules *rules = vtr_climate_rules_of(climate);
    const bool by_name = settings->weather == 0 && strcmp(settings->weather_name, "auto") != 0;
    *state = (vtr_climate_state){.time_s = time_s * settings->climate_speed, .weather = VTR_NONE, .previous = VTR_NONE};
    state->hour = isnan(settings->time_of_day_h) ? hour_at(rules, state->time_s) : settings->time_of_day_h;
    if (settings->weather == 0 && !by_name && climate->weathers.count > 0)
        pass_the_years(climate, settings->seed, state);
    else if (!hold_weather(climate, rules, by_name ? settings->weather_name : held[settings->weather], !by_name, state,
                           status))
        return false;
    vtr_climate_place_sun(rules, state);
    return true;
}
