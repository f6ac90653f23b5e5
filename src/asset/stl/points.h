/* A set of positions, for a format that repeats each at every corner. A zeroed one is empty. */
#ifndef VTR_ASSET_STL_POINTS_H
#define VTR_ASSET_STL_POINTS_H
#include "base/array.h"

typedef struct {
    uint32_t bits[3]; /* Of three floats. */
} vtr_point;

typedef struct {
    VTR_ARRAY(vtr_point) list;
    uint32_t *slots; /* An index into the list, plus 1. */
    uint32_t slot_mask;
} vtr_points;

/* Makes the set fast for up to `count` points. */
bool vtr_points_expect(vtr_points *points, size_t count);

static inline uint32_t *vtr_points_slot(const vtr_points *points, uint32_t x, uint32_t y, uint32_t z, uint32_t step) {
    uint64_t hash = ((uint64_t)x << 32 | y) * 0x9e3779b97f4a7c15u;
    hash = (hash ^ hash >> 32 ^ z) * 0xd6e8feb86659fd93u;
    return &points->slots[((uint32_t)(hash >> 32 ^ hash >> 47) + step) & points->slot_mask];
}

/* The point's index, or VTR_NONE when memory has run out. As three numbers, the point stays in registers. */
static inline uint32_t vtr_points_add(vtr_points *points, uint32_t x, uint32_t y, uint32_t z) {
    enum { LONGEST_SEARCH = 64 }; /* Giving up costs only a duplicate, and keeps the work linear. */
    uint32_t *slot = NULL;
    for (uint32_t step = 0; step < LONGEST_SEARCH && *(slot = vtr_points_slot(points, x, y, z, step)); step++) {
        const uint32_t *known = points->list.items[*slot - 1].bits;
        if (((known[0] ^ x) | (known[1] ^ y) | (known[2] ^ z)) == 0)
            return *slot - 1;
    }
    if (!VTR_APPEND(&points->list, (vtr_point){{x, y, z}}))
        return VTR_NONE;
    *slot = points->list.count;
    return *slot - 1;
}

#endif
