/* An irradiance cache in a hash grid (after Binder et al., "Massively Parallel Path Space Filtering", 2019). Paths end
 * in it, and those that go on leave their light in it. Each record has an anchor in the open air, and serves only
 * points that see that anchor, so no light crosses a wall, however thin the wall or large the cell.
 *
 * Threads only read it. What they find is added afterwards in a fixed order, so timing changes nothing. */
#ifndef VTR_PATHTRACER_PROBES_CACHE_H
#define VTR_PATHTRACER_PROBES_CACHE_H
#include "pathtracer/world/world.h"

enum { VTR_PROBE_CACHE_RECORDS = 1 << 16 };

typedef struct {
    vtr_vector origin;                      /* Cells are laid out from here, */
    float unit_m;                           /* and are this wide times a power of two. */
    uint32_t keys[VTR_PROBE_CACHE_RECORDS]; /* 0: free. */
    struct vtr_probe_cache_record {
        vtr_vector anchor;
        vtr_vector sum; /* Of what a white surface would reflect, in nits; and fourth, of the weights. */
    } records[VTR_PROBE_CACHE_RECORDS];
} vtr_probe_cache;

typedef struct {
    vtr_vector anchor;
    vtr_vector nits;
    uint64_t cell;
    uint32_t record; /* VTR_NONE: there is none yet. */
} vtr_probe_cache_entry;

/* For the surface that a ray met after `distance_m`. Cells grow with that distance, from `least_cell_m`. `nits` is the
 * record's sum, or 0. */
vtr_probe_cache_entry vtr_probe_cache_find(const vtr_probe_cache *cache, const vtr_world *world,
                                           const vtr_surface *surface, vtr_vector direction, float distance_m,
                                           float least_cell_m);
/* An entry from vtr_probe_cache_find, whose `nits` is now one new sample. */
void vtr_probe_cache_add(vtr_probe_cache *cache, const vtr_world *world, const vtr_probe_cache_entry *entry);
/* Empties it, and fits its cells to a scene, so that size and place do not change the light. Call it first. */
void vtr_probe_cache_reset(vtr_probe_cache *cache, vtr_box bounds);
/* Multiplies every weight, and drops the records that have next to none left. */
void vtr_probe_cache_fade(vtr_probe_cache *cache, float kept_share);

bool vtr_points_see_each_other(const vtr_world *world, vtr_vector a, vtr_vector b);

#endif
