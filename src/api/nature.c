/* Emitters, water and weather. */
#include "api/api.h"

static bool set_emitter(vitrine_scene *scene, uint32_t slot, const char *name, vtr_status *status) {
    vtr_emitter_kind kind = VTR_RAIN;
    if (name && !vtr_emitter_kind_find(name, &kind, status))
        return false;
    const vtr_emitter emitter = vtr_emitter_preset(kind);
    scene->clock++;
    return vtr_entity_set_emitter(scene, slot, name ? &emitter : NULL) || vtr_fail_memory(status);
}

vitrine_result vitrine_entity_set_emitter(vitrine_scene *scene, vitrine_entity entity, const char *kind,
                                          vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) && set_emitter(scene, slot, kind, status));
}

static bool set_water(vitrine_scene *scene, uint32_t slot, bool has_water, vtr_status *status) {
    const vtr_water water = vtr_water_default();
    scene->clock++;
    return vtr_entity_set_water(scene, slot, has_water ? &water : NULL) || vtr_fail_memory(status);
}

vitrine_result vitrine_entity_set_water(vitrine_scene *scene, vitrine_entity entity, uint32_t has_water,
                                        vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   set_water(scene, slot, has_water, status));
}

/* The entity's emitter or water, whichever the table describes. */
static void *component(const vitrine_scene *scene, vitrine_entity entity, const vtr_nature_table *table,
                       vtr_status *status) {
    const bool is_water = table == &vtr_water_properties;
    uint32_t slot;
    if (!VTR_GIVEN(scene) || !VTR_RESOLVE(entities, entity, &slot))
        return NULL;
    void *found = is_water ? (void *)vtr_entity_water(scene, slot) : (void *)vtr_entity_emitter(scene, slot);
    return VTR_REQUIRE(found, "the entity has no %s", is_water ? "water" : "emitter") ? found : NULL;
}

vitrine_result vitrine_entity_get_emitter(const vitrine_scene *scene, vitrine_entity entity, const char **kind,
                                          vitrine_error *error) {
    const vtr_emitter *emitter;
    VTR_API_RETURN(VTR_GIVEN(kind) && (emitter = component(scene, entity, &vtr_emitter_properties, status)) &&
                   (*kind = vtr_emitter_kind_names[emitter->kind]));
}

static bool set(vitrine_scene *scene, const vtr_nature_table *table, void *object, const char *property,
                const float *values, uint32_t count, vtr_status *status) {
    if (!object || !VTR_GIVEN(property) || !VTR_GIVEN(values) ||
        !vtr_nature_set(table, object, property, values, count, status))
        return false;
    scene->clock++;
    return true;
}

static bool get(const vtr_nature_table *table, const void *object, const char *property, float *values, uint32_t count,
                vtr_status *status) {
    if (!object || !VTR_GIVEN(property) || !VTR_GIVEN(values))
        return false;
    const vtr_nature_property *found = vtr_nature_property_find(table, property, count, status);
    if (found)
        memcpy(values, (const char *)object + found->offset, count * sizeof *values);
    return found != NULL;
}

vitrine_result vitrine_emitter_set(vitrine_scene *scene, vitrine_entity entity, const char *property,
                                   const float *values, uint32_t count, vitrine_error *error) {
    const vtr_nature_table *table = &vtr_emitter_properties;
    VTR_API_RETURN(set(scene, table, component(scene, entity, table, status), property, values, count, status));
}

vitrine_result vitrine_emitter_get(const vitrine_scene *scene, vitrine_entity entity, const char *property,
                                   float *values, uint32_t count, vitrine_error *error) {
    const vtr_nature_table *table = &vtr_emitter_properties;
    VTR_API_RETURN(get(table, component(scene, entity, table, status), property, values, count, status));
}

vitrine_result vitrine_water_set(vitrine_scene *scene, vitrine_entity entity, const char *property, const float *values,
                                 uint32_t count, vitrine_error *error) {
    const vtr_nature_table *table = &vtr_water_properties;
    VTR_API_RETURN(set(scene, table, component(scene, entity, table, status), property, values, count, status));
}

vitrine_result vitrine_water_get(const vitrine_scene *scene, vitrine_entity entity, const char *property, float *values,
                                 uint32_t count, vitrine_error *error) {
    const vtr_nature_table *table = &vtr_water_properties;
    VTR_API_RETURN(get(table, component(scene, entity, table, status), property, values, count, status));
}

vitrine_result vitrine_weather_set(vitrine_scene *scene, const char *property, const float *values, uint32_t count,
                                   vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) &&
                   set(scene, &vtr_weather_properties, &scene->nature.weather, property, values, count, status));
}

vitrine_result vitrine_weather_get(const vitrine_scene *scene, const char *property, float *values, uint32_t count,
                                   vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) &&
                   get(&vtr_weather_properties, &scene->nature.weather, property, values, count, status));
}
