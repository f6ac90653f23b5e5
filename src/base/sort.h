/* A stable sort that allocates nothing. */
#ifndef VTR_BASE_SORT_H
#define VTR_BASE_SORT_H
#include "base/common.h"

typedef struct {
    uint32_t key, value;
} vtr_keyed;

/* Lowest key first. `spare` has room for `count` items too. */
void vtr_sort_keyed(vtr_keyed *items, vtr_keyed *spare, uint32_t count);

/* A key that orders as the float does. */
static inline uint32_t vtr_key_of_float(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 31 ? ~bits : bits | 0x80000000u;
}

#endif
