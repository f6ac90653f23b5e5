/* Hands out ranges of an address space, and merges them again as they come back. */
#ifndef VTR_BASE_RANGES_H
#define VTR_BASE_RANGES_H
#include "base/array.h"

typedef struct {
    uint64_t offset, size;
} vtr_range;

typedef struct {
    VTR_ARRAY(vtr_range) vacant; /* Sorted; no two touch. */
    uint64_t size;
    uint32_t taken_count;
} vtr_ranges;

/* Extends the space to `size`. False when host memory has run out. */
bool vtr_ranges_grow(vtr_ranges *ranges, uint64_t size);
/* Best fit; `size` is above 0. False when nothing fits, or host memory has run out. */
bool vtr_ranges_take(vtr_ranges *ranges, uint64_t size, uint64_t alignment, vtr_range *out);
/* Cannot fail: taking reserved the room. */
void vtr_ranges_release(vtr_ranges *ranges, vtr_range range);
void vtr_ranges_free(vtr_ranges *ranges);

#endif
