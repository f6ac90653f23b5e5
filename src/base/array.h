/* Growable arrays. A zeroed one is empty; growing may move the items. */
#ifndef VTR_BASE_ARRAY_H
#define VTR_BASE_ARRAY_H
#include "base/common.h"

#define VTR_ARRAY(type)                                                                                                \
    struct {                                                                                                           \
        type *items;                                                                                                   \
        uint32_t count, capacity;                                                                                      \
    }

/* `items` is the address of the array's pointer. */
bool vtr_array_reserve(void *items, uint32_t *capacity, size_t wanted, size_t item_size);
bool vtr_array_resize(void *items, uint32_t *count, uint32_t *capacity, size_t wanted, size_t item_size);

/* Each is false when memory has run out, and then leaves the array as it was. New items are zeroed. */
#define VTR_RESERVE(a, wanted) vtr_array_reserve(&(a)->items, &(a)->capacity, wanted, sizeof *(a)->items)
#define VTR_RESIZE(a, wanted) vtr_array_resize(&(a)->items, &(a)->count, &(a)->capacity, wanted, sizeof *(a)->items)
#define VTR_APPEND(a, ...)                                                                                             \
    (((a)->count < (a)->capacity || VTR_RESERVE(a, (size_t)(a)->count + 1)) &&                                         \
     ((a)->items[(a)->count] = (__VA_ARGS__), ++(a)->count))

/* A new zeroed item at the end, or NULL. */
#define VTR_PUSH(a) (VTR_RESIZE(a, (size_t)(a)->count + 1) ? &(a)->items[(a)->count - 1] : NULL)
#define VTR_FREE(a) (free((a)->items), (void)memset(a, 0, sizeof *(a)))

#endif
