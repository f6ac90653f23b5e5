/* Slots with generations, so that a handle to something destroyed is recognised. */
#ifndef VTR_BASE_POOL_H
#define VTR_BASE_POOL_H
#include "base/array.h"

typedef struct {
    VTR_ARRAY(uint32_t) generations;
    VTR_ARRAY(uint32_t) vacant;
    uint32_t live_count;
} vtr_slots;

#define VTR_POOL(type)                                                                                                 \
    struct {                                                                                                           \
        type *items;                                                                                                   \
        uint32_t capacity;                                                                                             \
        vtr_slots slots;                                                                                               \
    }

bool vtr_slots_reserve(vtr_slots *slots, uint32_t more);
uint32_t vtr_slots_take(vtr_slots *slots);
void vtr_slots_release(vtr_slots *slots, uint32_t slot);

/* Taking and releasing each add one, so live generations are odd and a zeroed handle needs no special case. */
static inline bool vtr_slots_match(const vtr_slots *slots, uint32_t slot, uint32_t generation) {
    return (generation & 1u) && slot < slots->generations.count && slots->generations.items[slot] == generation;
}

#define VTR_POOL_END(pool) ((pool)->slots.generations.count)
#define VTR_POOL_GENERATION(pool, slot) ((pool)->slots.generations.items[slot])
#define VTR_POOL_LIVE(pool, slot) ((VTR_POOL_GENERATION(pool, slot) & 1u) != 0)
/* Once this has succeeded, `more` calls of vtr_slots_take cannot fail. */
#define VTR_POOL_RESERVE(pool, more)                                                                                   \
    (VTR_RESERVE(pool, (size_t)VTR_POOL_END(pool) + (more)) && vtr_slots_reserve(&(pool)->slots, more))
#define VTR_POOL_FREE(pool) (VTR_FREE(&(pool)->slots.generations), VTR_FREE(&(pool)->slots.vacant), VTR_FREE(pool))

#endif
