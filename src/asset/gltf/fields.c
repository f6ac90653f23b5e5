/* Checked reading of the JSON's fields. */
#include "asset/gltf/reader.h"

bool vtr_gltf_each(vtr_gltf *gltf, const char *list, bool (*read)(vtr_gltf *gltf, const vtr_json *item)) {
    const vtr_json *items = vtr_json_at(gltf->root, list);
    for (uint32_t i = 0; i < vtr_json_length(items); i++)
        if (!read(gltf, vtr_json_item(items, i)))
            return vtr_fail_in(gltf->status, "%s[%u]", list, i);
    return true;
}

bool vtr_gltf_size(vtr_gltf *gltf, const vtr_json *object, const char *path, uint64_t *size) {
    const vtr_json *value = vtr_json_at(object, path);
    *size = 0;
    if (!value)
        return true;
    if (value->kind != VTR_JSON_NUMBER || !(value->number >= 0 && value->number < 0x1p48) ||
        value->number != floor(value->number))
        return vtr_gltf_fail(gltf, "%s must be a whole number that is not negative", *path ? path : "an index");
    *size = (uint64_t)value->number;
    return true;
}

bool vtr_gltf_index(vtr_gltf *gltf, const vtr_json *object, const char *path, const char *list, uint32_t *index) {
    *index = VTR_NONE;
    uint64_t value;
    if (!vtr_json_at(object, path))
        return true;
    if (!vtr_gltf_size(gltf, object, path, &value))
        return false;
    if (value >= vtr_gltf_count(gltf, list))
        return vtr_gltf_fail(gltf, "refers to %s[%llu], but there are only %u", list, (unsigned long long)value,
                             vtr_gltf_count(gltf, list));
    *index = (uint32_t)value;
    return true;
}

bool vtr_gltf_numbers(vtr_gltf *gltf, const vtr_json *object, const char *path, double *values, uint32_t count) {
    const vtr_json *field = vtr_json_at(object, path);
    for (uint32_t i = 0; field && i < count; i++) {
        const vtr_json *value = count == 1 && field->kind != VTR_JSON_ARRAY ? field : vtr_json_item(field, i);
        if (!value || value->kind != VTR_JSON_NUMBER || !(fabs(value->number) <= FLT_MAX))
            return vtr_gltf_fail(gltf, "%s must be %u finite number%s", path, count, count == 1 ? "" : "s");
        values[i] = value->number;
    }
    return true;
}

bool vtr_gltf_name(vtr_gltf *gltf, const vtr_json *object, char **name) {
    const char *text = vtr_json_text(object, "name", NULL);
    *name = text ? vtr_duplicate_text(text) : NULL;
    return !text || *name || vtr_fail_memory(gltf->status);
}
