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
    /* Exporters that keep "none" as -1 sometimes write it out. */
    if (!vtr_json_at(object, path) || (*path && vtr_json_number(object, path, 0) == -1))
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

void *vtr_gltf_take(vtr_gltf *gltf, size_t count, size_t item_size) {
    void *items = vtr_arena_take(&gltf->arena, count * item_size);
    return items || vtr_fail_memory(gltf->status) ? items : NULL;
}

bool vtr_gltf_spend(vtr_gltf *gltf, uint64_t count, uint64_t item_size) {
    enum { FREE_MIB = 256, GREATEST_RATIO = 256 };
    const uint64_t left = ((uint64_t)FREE_MIB << 20) + GREATEST_RATIO * gltf->input_bytes - gltf->spent_bytes;
    if (item_size > 0 && count > left / item_size)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED,
                        "the data would unfold to more than the limit of %d MiB plus %d times the file's size",
                        FREE_MIB, GREATEST_RATIO);
    gltf->spent_bytes += count * item_size;
    return true;
}

struct vtr_gltf_memo_entry {
    uint64_t hash; /* 0: vacant. */
    uint32_t item;
};

bool vtr_gltf_memo_create(vtr_gltf *gltf, uint32_t most_items, vtr_gltf_memo *memo) {
    for (memo->mask = 1; memo->mask < 2 * (uint64_t)most_items;)
        memo->mask = 2 * memo->mask + 1;
    memo->entries = vtr_gltf_take(gltf, memo->mask + 1, sizeof *memo->entries);
    return memo->entries != NULL;
}

uint32_t vtr_gltf_memo_first(vtr_gltf_memo *memo, uint64_t hash, uint32_t item) {
    uint64_t at = hash ^ hash >> 32;
    hash |= 1;
    while (memo->entries[at & memo->mask].hash && memo->entries[at & memo->mask].hash != hash)
        at++;
    struct vtr_gltf_memo_entry *entry = &memo->entries[at & memo->mask];
    if (!entry->hash)
        *entry = (struct vtr_gltf_memo_entry){hash, item};
    return entry->item;
}

uint32_t vtr_gltf_first_alike(vtr_gltf *gltf, vtr_gltf_memo *memo, const char *list, uint32_t item, const char *path) {
    const vtr_json *value = vtr_json_at(vtr_gltf_item(gltf, list, item), path);
    const uint32_t first = vtr_gltf_memo_first(memo, vtr_json_hash(VTR_HASH_START, value), item);
    return first != item && vtr_json_equal(value, vtr_json_at(vtr_gltf_item(gltf, list, first), path)) ? first : item;
}
