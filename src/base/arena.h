/* Memory that is taken piece by piece and given back at once. A zeroed arena is empty. */
#ifndef VTR_BASE_ARENA_H
#define VTR_BASE_ARENA_H
#include "base/common.h"

typedef struct {
    struct vtr_arena_block *first, *current;
} vtr_arena;

/* Zeroed and aligned to 16 bytes; NULL when memory has run out. */
void *vtr_arena_take(vtr_arena *arena, size_t size);
void *vtr_arena_copy(vtr_arena *arena, const void *data, size_t size);
/* Keeps the blocks, so that the same use again allocates nothing. */
void vtr_arena_reset(vtr_arena *arena);
void vtr_arena_free(vtr_arena *arena);

#endif
