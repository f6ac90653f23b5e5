/* Dropping and repeating vertices. */
#include "asset/mesh/mesh.h"
#include "base/sort.h"

/* For indices that lie close together: a table over their range. */
static bool compact_by_table(uint32_t *indices, uint32_t count, uint32_t lowest, uint32_t range, uint32_t *picks,
                             uint32_t *pick_count) {
    uint32_t *numbers = VTR_NEW(uint32_t, range);
    if (!numbers)
        return false;
    for (uint32_t i = 0; i < count; i++)
        numbers[indices[i] - lowest] = 1;
    for (uint32_t i = 0; i < range; i++) {
        if (numbers[i]) {
            numbers[i] = *pick_count;
            picks[(*pick_count)++] = lowest + i;
        }
    }
    for (uint32_t i = 0; i < count; i++)
        indices[i] = numbers[indices[i] - lowest];
    free(numbers);
    return true;
}

static bool compact_by_sorting(uint32_t *indices, uint32_t count, uint32_t *picks, uint32_t *pick_count) {
    vtr_keyed *order = VTR_NEW(vtr_keyed, 2 * (size_t)count);
    if (!order)
        return false;
    for (uint32_t i = 0; i < count; i++)
        order[i] = (vtr_keyed){indices[i], i};
    vtr_sort_keyed(order, order + count, count);
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || order[i].key != order[i - 1].key)
            picks[(*pick_count)++] = order[i].key;
        indices[order[i].value] = *pick_count - 1;
    }
    free(order);
    return true;
}

bool vtr_indices_compact(uint32_t *indices, uint32_t index_count, uint32_t **picks, uint32_t *pick_count) {
    uint32_t lowest = UINT32_MAX, highest = 0;
    for (uint32_t i = 0; i < index_count; i++) {
        lowest = VTR_MIN(lowest, indices[i]);
        highest = VTR_MAX(highest, indices[i]);
    }
    const uint64_t range = index_count ? (uint64_t)highest - lowest + 1 : 0;
    *pick_count = 0;
    *picks = VTR_NEW(uint32_t, VTR_MIN(range, index_count));
    return *picks && (range <= 4 * (uint64_t)index_count
                          ? compact_by_table(indices, index_count, lowest, (uint32_t)range, *picks, pick_count)
                          : compact_by_sorting(indices, index_count, *picks, pick_count));
}

typedef struct {
    const uint32_t *picks;
    size_t old_count, added_count;
} repetition;

/* `layers` arrays of vertices, one after another. Returns the longer array, or NULL and leaves the old one. */
static void *extend(const repetition *r, void *old, size_t vertex_bytes, size_t layers) {
    uint8_t *longer = VTR_NEW(uint8_t, (r->old_count + r->added_count) * vertex_bytes * layers), *to = longer;
    if (!longer)
        return NULL;
    for (size_t layer = 0; layer < layers; layer++) {
        const uint8_t *from = (const uint8_t *)old + layer * r->old_count * vertex_bytes;
        memcpy(to, from, r->old_count * vertex_bytes);
        to += r->old_count * vertex_bytes;
        for (size_t i = 0; i < r->added_count; i++, to += vertex_bytes)
            memcpy(to, from + r->picks[i] * vertex_bytes, vertex_bytes);
    }
    free(old);
    return longer;
}

#define EXTEND(array, width, layers)                                                                                   \
    (!(array) || ((longer = extend(&r, array, (width) * sizeof *(array), layers)) && ((array) = longer)))

bool vtr_primitive_repeat_vertices(vtr_primitive *p, const uint32_t *picks, uint32_t count) {
    const repetition r = {picks, p->vertex_count, count};
    void *longer;
    if (count == 0)
        return true;
    for (vtr_attribute attribute = 0; attribute < VTR_ATTRIBUTE_COUNT; attribute++) {
        float **values = vtr_primitive_attribute(p, attribute);
        if (!EXTEND(*values, vtr_attribute_width(attribute), 1))
            return false;
    }
    if (!EXTEND(p->skinning.influences, p->skinning.width, 1) ||
        !EXTEND(p->morphs.deltas, p->morphs.width, p->morphs.count))
        return false;
    p->vertex_count += count;
    return true;
}
