/* The sections emitter, water, air, climate and weather. */
#include "scene/file/reader.h"

void vtr_read_emitter(vtr_reader *r, const char *name) {
    const uint32_t slot = vtr_read_place(r, name);
    vtr_emitter_kind kind = VTR_RAIN;
    if (!vtr_fields_required(&r->fields, "kind") || !vtr_fields_choice(&r->fields, "kind", &kind, VTR_EMITTER_NAMES))
        return;
    vtr_emitter emitter = vtr_emitter_preset(kind);
    vtr_nature_keys(&r->fields, &vtr_emitter_properties, &emitter);
    (void)vtr_reader_has_memory(r, vtr_entity_set_emitter(r->scene, slot, &emitter));
}

void vtr_read_water(vtr_reader *r, const char *name) {
    const uint32_t slot = vtr_read_place(r, name);
    vtr_water water = vtr_water_default();
    vtr_nature_keys(&r->fields, &vtr_water_properties, &water);
    (void)(vtr_fields_ok(&r->fields) && vtr_reader_has_memory(r, vtr_entity_set_water(r->scene, slot, &water)));
}

void vtr_read_air(vtr_reader *r, const char *name) {
    (void)name;
    vtr_nature_keys(&r->fields, &vtr_weather_properties, &r->air);
}

static void read_entity_list(vtr_reader *r, const char *key, vtr_links *links) {
    const char *text = vtr_fields_text(&r->fields, key);
    while (text && *text && vtr_fields_ok(&r->fields)) {
        size_t length = strcspn(text, ",");
        const char *next = text + length + strspn(text + length, ", \t");
        while (length > 0 && strchr(" \t", text[length - 1]))
            length--;
        char *name = strndup(text, length);
        if (vtr_reader_has_memory(r, name))
            (void)vtr_reader_has_memory(
                r, VTR_APPEND(links, vtr_item_link(r->scene, VTR_ENTITIES, vtr_reader_find(r, VTR_ENTITIES, name))));
        free(name);
        text = next;
    }
}

static bool begin_climate(vtr_reader *r) {
    if (!vtr_reader_has_memory(r, vtr_scene_reserve_entities(r->scene, 1)))
        return false;
    const uint32_t slot = vtr_scene_add_entity(r->scene, r->root, NULL, &VTR_TRANSFORM_IDENTITY);
    r->climate.light = vtr_item_link(r->scene, VTR_ENTITIES, slot);
    r->climate.rules = vtr_default_climate_rules;
    return vtr_reader_has_memory(r, vtr_entity_set_light(r->scene, slot, &(vtr_light){.kind = VITRINE_LIGHT_SUN}));
}

void vtr_read_climate(vtr_reader *r, const char *name) {
    (void)name;
    if (r->climate.light.generation ? vtr_fields_fail(&r->fields, "a scene has one climate") : begin_climate(r)) {
        vtr_rules_keys(&r->fields, &r->climate.rules);
        read_entity_list(r, "fire", &r->climate.fire);
    }
}

void vtr_read_weather(vtr_reader *r, const char *name) {
    if (!r->climate.light.generation && !begin_climate(r))
        return;
    for (uint32_t i = 0; i < r->climate.weathers.count; i++)
        if (strcmp(r->climate.weathers.items[i].name, name) == 0)
            (void)vtr_fields_fail(&r->fields, "another weather is called '%.80s'", name);
    vtr_weather_kind *weather = VTR_PUSH(&r->climate.weathers);
    if (!vtr_reader_has_memory(r, weather && (weather->name = vtr_duplicate_text(name))))
        return;
    weather->duration_s = VTR_DEFAULT_WEATHER_S;
    weather->air = vtr_air_default(name);
    vtr_fields_floats(&r->fields, "duration_s", &weather->duration_s, 1, 0.001f, 1e9f);
    vtr_air_keys(&r->fields, &weather->air);
    read_entity_list(r, "emitters", &weather->emitters);
}
