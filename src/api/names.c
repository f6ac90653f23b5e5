/* The names of results, contents and properties. */
#include "api/api.h"

const char *vitrine_result_name(vitrine_result result) {
    static const char *const names[] = {"ok",   "argument", "stale_handle", "unsupported", "memory",
                                        "file", "format",   "device",       "validation",  "cancelled"};
    return (uint32_t)result < VTR_COUNT(names) ? names[result] : "other";
}

const char *vitrine_content_name(uint32_t content) {
    static const char *const names[] = {"color", "radiance", "depth",    "normal", "albedo",
                                        "id",    "motion",   "instance", "class"};
    return content < VTR_COUNT(names) ? names[content] : NULL;
}

static vitrine_property_info nature_property(const vtr_nature_table *table, uint32_t index) {
    if (index >= table->count)
        return (vitrine_property_info){0};
    const vtr_nature_property *p = &table->items[index];
    return (vitrine_property_info){.count = p->count, .name = p->name, .minimum = p->minimum, .maximum = p->maximum};
}

static vitrine_property_info material_property(uint32_t index) {
    if (index >= vtr_material_property_count)
        return (vitrine_property_info){0};
    const vtr_material_property *p = &vtr_material_properties[index];
    return (vitrine_property_info){.count = p->count, .name = p->name, .minimum = p->minimum, .maximum = p->maximum};
}

/* Without a name past the last. */
static vitrine_property_info property_of(uint32_t list, uint32_t index) {
    switch (list) {
    case VITRINE_LIST_MATERIAL: return material_property(index);
    case VITRINE_LIST_EMITTER: return nature_property(&vtr_emitter_properties, index);
    case VITRINE_LIST_WATER: return nature_property(&vtr_water_properties, index);
    case VITRINE_LIST_WEATHER: return nature_property(&vtr_weather_properties, index);
    case VITRINE_LIST_TEXTURE_SLOTS:
        return (vitrine_property_info){.name = index < VTR_SLOT_COUNT ? vtr_texture_slots[index].name : NULL};
    default:
        return (vitrine_property_info){.name = index < VTR_EMITTER_KIND_COUNT ? vtr_emitter_kind_names[index] : NULL};
    }
}

vitrine_result vitrine_property_describe(uint32_t list, uint32_t index, vitrine_property_info *info,
                                         vitrine_error *error) {
    const vitrine_property_info own = property_of(list, index);
    VTR_API_RETURN(VTR_REQUIRE(list <= VITRINE_LIST_EMITTER_KINDS, "unknown list %u", list) &&
                   VTR_REQUIRE(own.name, "there is no property %u", index) &&
                   VTR_WRITE_SIZED(info, &own, vitrine_property_info, maximum));
}

vitrine_result vitrine_material_property(uint32_t index, vitrine_property_info *info, vitrine_error *error) {
    return vitrine_property_describe(VITRINE_LIST_MATERIAL, index, info, error);
}
