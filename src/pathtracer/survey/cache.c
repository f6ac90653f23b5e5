#include "pathtracer/survey/cache.h"
#include "pathtracer/sampler.h"

enum { CELL_COUNT = 1 << 16, FEWEST_NOTES = 12 };
#define CELLS_A_BOUNCE 8.0f
#define CELLS_FROM_EYE 24.0f
#define NEAREST_CELLS 2.0f

bool vtr_cache_begin(vtr_radiance_cache *cache, vtr_vector eye, float usual_distance_m) {
    *cache = (vtr_radiance_cache){VTR_NEW(vtr_cache_cell, CELL_COUNT), 0, eye, usual_distance_m / CELLS_A_BOUNCE};
    return cache->cells != NULL;
}

static uint32_t level_at(const vtr_radiance_cache *cache, vtr_vector position) {
    const float wanted = vec_length(position - cache->eye) / (CELLS_FROM_EYE * cache->finest_m);
    return wanted >= 2 ? 31 - (uint32_t)__builtin_clz((uint32_t)VTR_MIN(wanted, 0x1p30f)) : 0;
}

/* The two sides of a wall, and the faces that meet in a corner, have cells of their own. */
static uint64_t key_of(vtr_vector position, vtr_vector normal, uint32_t level, float side_m) {
    /* The odd offset keeps a wall at a round coordinate from lying between two cells. */
    const vtr_lane_mask cell =
        __builtin_convertvector(vec_clamp(position / side_m, -5e5f, 5e5f) + 524288.37f, vtr_lane_mask);
    const vtr_lane_mask facing = __builtin_convertvector(normal + 1.5f, vtr_lane_mask);
    const uint64_t place = (uint64_t)cell[0] << 40 | (uint64_t)cell[1] << 20 | (uint64_t)cell[2];
    const uint64_t kind = level << 6 | (uint32_t)(facing[0] << 4 | facing[1] << 2 | facing[2]);
    return vtr_mix_bits(place + kind * 0x9e3779b97f4a7c15u) | 1;
}

/* The key's cell, or the empty one where it would go. */
static vtr_cache_cell *find(const vtr_radiance_cache *cache, uint64_t key) {
    uint32_t index = (uint32_t)(key >> 32) % CELL_COUNT;
    while (cache->cells[index].key != key && cache->cells[index].key != 0)
        index = (index + 1) % CELL_COUNT;
    return &cache->cells[index];
}

void vtr_cache_add(vtr_radiance_cache *cache, const vtr_note *note) {
    if (!(vec_largest(note->weight) > 0) || !isfinite(vec_sum3(note->onward + note->weight)))
        return;
    const uint32_t level = level_at(cache, note->position);
    const uint64_t key = key_of(note->position, note->normal, level, cache->finest_m * (float)(1u << level));
    vtr_cache_cell *cell = find(cache, key);
    if (cell->key == 0 && cache->used == CELL_COUNT / 2)
        return;
    cache->used += cell->key == 0;
    cell->key = key;
    cell->gathered += note->onward;
    cell->weight += note->weight;
    cell->count++;
}

bool vtr_cache_look_up(const vtr_radiance_cache *cache, vtr_vector position, vtr_vector normal, float distance_m,
                       vtr_vector *radiance) {
    const uint32_t level = level_at(cache, position);
    const float side_m = cache->finest_m * (float)(1u << level);
    if (distance_m < NEAREST_CELLS * side_m)
        return false;
    const vtr_cache_cell *cell = find(cache, key_of(position, normal, level, side_m));
    *radiance = cell->gathered / (cell->weight + 1e-20f);
    return cell->count >= FEWEST_NOTES;
}
