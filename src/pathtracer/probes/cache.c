#include "pathtracer/probes/cache.h"

enum { WAYS = 8 }; /* A cell may be in any of this many neighbouring places, and in several if walls part it. */

#define CELL_PER_DISTANCE 0.3f
#define LEAST_WEIGHT 0.25f

static uint32_t key_of(uint64_t cell) {
    return (uint32_t)(cell >> 32) | 1;
}

static uint32_t first_way_of(uint64_t cell) {
    return (uint32_t)cell % (VTR_PROBE_CACHE_RECORDS / WAYS) * WAYS;
}

static bool stops_any_ray(vtr_hit_filter *filter, const vtr_hit *hit) {
    (void)filter;
    (void)hit;
    return true;
}

bool vtr_points_see_each_other(const vtr_world *world, vtr_vector a, vtr_vector b) {
    const float distance_m = vec_length(b - a);
    const vtr_ray ray = {a, (b - a) / (distance_m + 1e-30f), 0, distance_m, 0.5f};
    return !vtr_bvh_is_blocked(world->geometry.embree, world->geometry.root, &ray,
                               &(vtr_hit_filter){stops_any_ray, false});
}

static uint32_t record_of(const vtr_probe_cache *cache, const vtr_world *world, const vtr_probe_cache_entry *entry) {
    const uint32_t key = key_of(entry->cell), first = first_way_of(entry->cell);
    for (uint32_t i = first; i < first + WAYS; i++)
        if (cache->keys[i] == key && vtr_points_see_each_other(world, entry->anchor, cache->records[i].anchor))
            return i;
    return VTR_NONE;
}

/* Which of six ways the surface mostly faces. */
static uint32_t facing_of(vtr_vector normal) {
    const vtr_vector size = vec_abs(normal);
    const uint32_t axis = size[1] >= size[0] && size[1] >= size[2] ? 1 : size[0] >= size[2] ? 0 : 2;
    return 2 * axis + (normal[axis] < 0);
}

vtr_probe_cache_entry vtr_probe_cache_find(const vtr_probe_cache *cache, const vtr_world *world,
                                           const vtr_surface *surface, vtr_vector direction, float distance_m,
                                           float least_cell_m) {
    const vtr_lane_mask exponent_bits = (vtr_lane_mask)vec_all(INFINITY);
    const vtr_vector wanted = vec_all(VTR_MAX(CELL_PER_DISTANCE * distance_m, least_cell_m) / cache->unit_m + 1e-30f);
    const vtr_lane_mask power_of_two = (vtr_lane_mask)wanted & exponent_bits;
    const float cell_m = ((vtr_vector)power_of_two)[0] * cache->unit_m;
    /* The odd offset keeps cells' faces off the round coordinates at which walls are built. */
    const vtr_vector place = vec_clamp((surface->position - cache->origin) / cell_m + 0.37f, -1e9f, 1e9f);
    const vtr_lane_mask whole = __builtin_convertvector(place, vtr_lane_mask) + (place < 0);
    const uint64_t first = (uint64_t)(uint32_t)whole[0] << 32 | (uint32_t)whole[1];
    const uint64_t second = (uint64_t)(uint32_t)whole[2] << 32 | (uint32_t)power_of_two[0];
    /* The ray has shown that the way back along it is open. */
    vtr_probe_cache_entry entry = {.anchor = surface->position - direction * VTR_MIN(0.3f * cell_m, 0.5f * distance_m) +
                                             surface->face_normal * surface->margin_m,
                                   .cell =
                                       vtr_mix_bits(vtr_mix_bits(first) + second + facing_of(surface->face_normal))};
    entry.record = record_of(cache, world, &entry);
    if (entry.record != VTR_NONE)
        entry.nits = cache->records[entry.record].sum;
    return entry;
}

static uint32_t lightest_way(const vtr_probe_cache *cache, uint64_t cell) {
    const uint32_t first = first_way_of(cell);
    uint32_t lightest = first;
    for (uint32_t i = first; i < first + WAYS; i++) {
        if (cache->keys[i] == 0)
            return i;
        if (cache->records[i].sum[3] < cache->records[lightest].sum[3])
            lightest = i;
    }
    return lightest;
}

void vtr_probe_cache_add(vtr_probe_cache *cache, const vtr_world *world, const vtr_probe_cache_entry *entry) {
    uint32_t index = entry->record;
    /* An earlier entry may have made the record, or taken its place. */
    if (index == VTR_NONE || cache->keys[index] != key_of(entry->cell))
        index = record_of(cache, world, entry);
    if (index == VTR_NONE) {
        index = lightest_way(cache, entry->cell);
        cache->keys[index] = key_of(entry->cell);
        cache->records[index] = (struct vtr_probe_cache_record){.anchor = entry->anchor};
    }
    cache->records[index].sum += vec_with_w(entry->nits, 1);
}

void vtr_probe_cache_reset(vtr_probe_cache *cache, vtr_box bounds) {
    memset(cache->keys, 0, sizeof cache->keys);
    cache->origin = vec_from(vtr_box_center(bounds));
    cache->unit_m = fmaxf(glms_vec3_norm(vtr_box_half_size(bounds)), 1e-12f);
}

void vtr_probe_cache_fade(vtr_probe_cache *cache, float kept_share) {
    for (uint32_t i = 0; i < VTR_PROBE_CACHE_RECORDS; i++) {
        if (cache->keys[i] == 0)
            continue;
        cache->records[i].sum *= kept_share;
        if (cache->records[i].sum[3] < LEAST_WEIGHT)
            cache->keys[i] = 0;
    }
}
