#include "base/arena.h"

struct vtr_arena_block {
    struct vtr_arena_block *next;
    size_t used, size;
    _Alignas(16) uint8_t data[];
};

void *vtr_arena_take(vtr_arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        return NULL;
    size = vtr_align_up(size, 16);
    while (!arena->current || arena->current->size - arena->current->used < size) {
        struct vtr_arena_block **next = arena->current ? &arena->current->next : &arena->first;
        if (!*next) {
            size_t block_size = VTR_MAX(size, (size_t)256 << 10);
            *next = malloc(sizeof **next + block_size);
            if (!*next)
                return NULL;
            (*next)->next = NULL;
            (*next)->size = block_size;
        }
        arena->current = *next;
        arena->current->used = 0;
    }
    void *piece = arena->current->data + arena->current->used;
    arena->current->used += size;
    return memset(piece, 0, size);
}

void *vtr_arena_copy(vtr_arena *arena, const void *data, size_t size) {
    void *copy = vtr_arena_take(arena, size);
    return copy && size ? memcpy(copy, data, size) : copy;
}

void vtr_arena_reset(vtr_arena *arena) {
    arena->current = NULL;
}

void vtr_arena_free(vtr_arena *arena) {
    while (arena->first) {
        struct vtr_arena_block *next = arena->first->next;
        free(arena->first);
        arena->first = next;
    }
    arena->current = NULL;
}
