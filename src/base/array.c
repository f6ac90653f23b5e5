#include "base/array.h"

bool vtr_array_reserve(void *items, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (wanted <= *capacity)
        return true;
    size_t grown_capacity = VTR_MAX(wanted, VTR_MIN(2 * (size_t)*capacity + 4, (size_t)VTR_NONE - 1));
    if (wanted >= VTR_NONE || grown_capacity > SIZE_MAX / item_size)
        return false;
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    block = realloc(block, grown_capacity * item_size);
    if (!block)
        return false;
    memcpy(items, &block, sizeof block);
    *capacity = (uint32_t)grown_capacity;
    return true;
}

bool vtr_array_resize(void *items, uint32_t *count, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (!vtr_array_reserve(items, capacity, wanted, item_size))
        return false;
    char *block = NULL;
    memcpy(&block, items, sizeof block);
    if (wanted > *count)
        memset(block + *count * item_size, 0, (wanted - *count) * item_size);
    *count = (uint32_t)wanted;
    return true;
}
