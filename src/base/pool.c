#include "base/pool.h"

bool vtr_slots_reserve(vtr_slots *slots, uint32_t more) {
    size_t total = (size_t)slots->generations.count + more;
    return VTR_RESERVE(&slots->generations, total) && VTR_RESERVE(&slots->vacant, total);
}

uint32_t vtr_slots_take(vtr_slots *slots) {
    if (slots->vacant.count == 0) {
        slots->vacant.items[slots->vacant.count++] = slots->generations.count;
        slots->generations.items[slots->generations.count++] = 0;
    }
    uint32_t slot = slots->vacant.items[--slots->vacant.count];
    slots->generations.items[slot]++;
    slots->live_count++;
    return slot;
}

void vtr_slots_release(vtr_slots *slots, uint32_t slot) {
    slots->live_count--;
    /* A slot whose counter wraps is retired: reusing it would revive its oldest handles. */
    if (++slots->generations.items[slot] != 0)
        slots->vacant.items[slots->vacant.count++] = slot;
}
