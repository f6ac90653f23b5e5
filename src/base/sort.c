#include "base/sort.h"

static void sort_by_byte(const vtr_keyed *from, vtr_keyed *to, uint32_t count, uint32_t shift) {
    uint32_t starts[257] = {0};
    for (uint32_t i = 0; i < count; i++)
        starts[(from[i].key >> shift & 255) + 1]++;
    for (uint32_t i = 1; i < 256; i++)
        starts[i] += starts[i - 1];
    for (uint32_t i = 0; i < count; i++)
        to[starts[from[i].key >> shift & 255]++] = from[i];
}

void vtr_sort_keyed(vtr_keyed *items, vtr_keyed *spare, uint32_t count) {
    for (uint32_t shift = 0; count > 1 && shift < 32; shift += 16) {
        sort_by_byte(items, spare, count, shift);
        sort_by_byte(spare, items, count, shift + 8);
    }
}
