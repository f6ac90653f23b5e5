#include "base/ranges.h"

static void insert_at(vtr_ranges *ranges, uint32_t index, vtr_range range) {
    vtr_range *at = ranges->vacant.items + index;
    memmove(at + 1, at, (ranges->vacant.count++ - index) * sizeof *at);
    *at = range;
}

static void remove_at(vtr_ranges *ranges, uint32_t index) {
    vtr_range *at = ranges->vacant.items + index;
    memmove(at, at + 1, (--ranges->vacant.count - index) * sizeof *at);
}

static void vacate(vtr_ranges *ranges, vtr_range range) {
    const vtr_range *vacant = ranges->vacant.items;
    uint32_t index = 0;
    while (index < ranges->vacant.count && vacant[index].offset < range.offset)
        index++;
    if (index < ranges->vacant.count && vacant[index].offset == range.offset + range.size) {
        range.size += vacant[index].size;
        remove_at(ranges, index);
    }
    if (index > 0 && vacant[index - 1].offset + vacant[index - 1].size == range.offset)
        ranges->vacant.items[index - 1].size += range.size;
    else
        insert_at(ranges, index, range);
}

/* There is at most one gap more than there are taken ranges. */
static bool reserve_gaps(vtr_ranges *ranges) {
    return VTR_RESERVE(&ranges->vacant, (size_t)ranges->taken_count + 3);
}

bool vtr_ranges_grow(vtr_ranges *ranges, uint64_t size) {
    if (!reserve_gaps(ranges))
        return false;
    if (size > ranges->size) {
        vacate(ranges, (vtr_range){ranges->size, size - ranges->size});
        ranges->size = size;
    }
    return true;
}

bool vtr_ranges_take(vtr_ranges *ranges, uint64_t size, uint64_t alignment, vtr_range *out) {
    uint32_t best = VTR_NONE;
    for (uint32_t i = 0; i < ranges->vacant.count; i++) {
        const vtr_range gap = ranges->vacant.items[i];
        uint64_t padding = vtr_align_up(gap.offset, alignment) - gap.offset;
        if (gap.size >= size && gap.size - size >= padding &&
            (best == VTR_NONE || gap.size < ranges->vacant.items[best].size))
            best = i;
    }
    if (best == VTR_NONE || !reserve_gaps(ranges))
        return false;
    const vtr_range gap = ranges->vacant.items[best];
    *out = (vtr_range){vtr_align_up(gap.offset, alignment), size};
    remove_at(ranges, best);
    if (out->offset + size < gap.offset + gap.size)
        insert_at(ranges, best, (vtr_range){out->offset + size, gap.offset + gap.size - out->offset - size});
    if (out->offset > gap.offset)
        insert_at(ranges, best, (vtr_range){gap.offset, out->offset - gap.offset});
    ranges->taken_count++;
    return true;
}

void vtr_ranges_release(vtr_ranges *ranges, vtr_range range) {
    vacate(ranges, range);
    ranges->taken_count--;
}

void vtr_ranges_free(vtr_ranges *ranges) {
    free(ranges->vacant.items);
    *ranges = (vtr_ranges){0};
}
