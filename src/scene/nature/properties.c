/* The names and ranges of what emitters, water and weather have. */
#include "base/text.h"
#include "scene/nature/nature.h"

#define NAME(field) #field
#define ROW(type, field, minimum, maximum)                                                                             \
    { NAME(field), offsetof(type, field), sizeof(((type *)0)->field) / sizeof(float), minimum, maximum }
#define EMITTER(...) ROW(vtr_emitter, __VA_ARGS__)
#define WATER(...) ROW(vtr_water, __VA_ARGS__)
#define WEATHER(...) ROW(vtr_weather, __VA_ARGS__)

static const vtr_nature_property emitter_rows[] = {
    EMITTER(strength, 0, 1),
    EMITTER(count, 0, VTR_MAX_PARTICLES),
    EMITTER(lifetime_s, 0.1f, 60),
    EMITTER(scale, 1e-3f, 1e4f),
    EMITTER(fills_weather, 0, 1),
    EMITTER(extent_m, 0, 1e5f),
    EMITTER(velocity_m_s, -1e3f, 1e3f),
    EMITTER(spread_m_s, 0, 1e3f),
    EMITTER(gravity_m_s2, -1e3f, 1e3f),
    EMITTER(drag_per_s, 0, 1e3f),
    EMITTER(wind, 0, 100),
    EMITTER(turbulence_m_s, 0, 1e3f),
    EMITTER(eddy_m, 1e-3f, 1e4f),
    EMITTER(gather_per_s, 0, 100),
    EMITTER(ground, VTR_GROUND_IGNORED, VTR_GROUND_SPLASHES),
    EMITTER(shaken, 0, 1),
    EMITTER(size_m, 0, 1e3f),
    EMITTER(streak_s, 0, 10),
    EMITTER(color, 0, 1),
    EMITTER(end_color, 0, 1),
    EMITTER(opacity, 0, 1),
    EMITTER(glow, 0, 1e9f),
    EMITTER(haze_count, 0, 65536),
    EMITTER(haze_size_m, 0, 1e3f),
    EMITTER(haze_opacity, 0, 1),
    EMITTER(lights, 0, 4096),
    EMITTER(light_cd, 0, 1e9f),
    EMITTER(light_range_m, 1e-3f, 1e4f),
    EMITTER(light_wrap, 0, 1),
};

static const vtr_nature_property water_rows[] = {
    WATER(size_m, 1e-3f, 1e5f),
    WATER(round, 0, 1),
    WATER(drop_m, 0, 1e4f),
    WATER(absorption_per_m, 0, 1e4f),
    WATER(color, 0, 1),
    WATER(roughness, 0, 1),
    WATER(shore_m, 0, 100),
    WATER(wave_height_m, 0, 100),
    WATER(wave_length_m, 1e-3f, 1e4f),
    WATER(ripples, 0, 10),
    WATER(refraction, 0, 1),
};

static const vtr_nature_property weather_rows[] = {
    WEATHER(wind_m_s, -1e3f, 1e3f),
    WEATHER(rain, 0, 1),
    WEATHER(wetness, 0, 1),
    WEATHER(snow, 0, 1),
    WEATHER(ice, 0, 1),
    WEATHER(drought, 0, 1),
    WEATHER(center_m, -1e9f, 1e9f),
    WEATHER(radius_m, 0, 1e6f),
};

const vtr_nature_table vtr_emitter_properties = {"an emitter", emitter_rows, VTR_COUNT(emitter_rows)};
const vtr_nature_table vtr_water_properties = {"water", water_rows, VTR_COUNT(water_rows)};
const vtr_nature_table vtr_weather_properties = {"the weather", weather_rows, VTR_COUNT(weather_rows)};

const vtr_nature_property *vtr_nature_property_find(const vtr_nature_table *table, const char *name, uint32_t count,
                                                    vtr_status *status) {
    const vtr_nature_property *nearest = table->items;
    for (uint32_t i = 1; i < table->count; i++)
        if (vtr_edit_distance(name, table->items[i].name) < vtr_edit_distance(name, nearest->name))
            nearest = &table->items[i];
    if (strcmp(name, nearest->name) != 0)
        vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "%s has no property '%s'; the nearest is '%s'", table->what,
                       name, nearest->name);
    else if (count != nearest->count)
        vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "%s takes %u number%s", name, nearest->count,
                       nearest->count == 1 ? "" : "s");
    else
        return nearest;
    return NULL;
}

bool vtr_nature_set(const vtr_nature_table *table, void *object, const char *name, const float *values, uint32_t count,
                    vtr_status *status) {
    const vtr_nature_property *property = vtr_nature_property_find(table, name, count, status);
    if (!property)
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (!(values[i] >= property->minimum && values[i] <= property->maximum))
            return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s runs from %.7g to %.7g", name, property->minimum,
                            property->maximum);
    memcpy(vtr_nature_values(object, property), values, count * sizeof *values);
    return true;
}
