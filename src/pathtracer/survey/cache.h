/* A radiance cache: for each cell of a hashed grid, the mean light that paths gather after a matte bounce there. A path
 * that has bounced once and come far can end with that, which is both quicker and less noisy than going on. */
#ifndef VTR_PATHTRACER_CACHE_H
#define VTR_PATHTRACER_CACHE_H
#include "pathtracer/survey/notes.h"

typedef struct {
    vtr_vector gathered, weight;
    uint64_t key; /* 0: empty. */
    uint32_t count;
} vtr_cache_cell;

typedef struct {
    vtr_cache_cell *cells; /* Owned; NULL: there is no cache. */
    uint32_t used;
    vtr_vector eye; /* Cells grow with their distance from here. */
    float finest_m;
} vtr_radiance_cache;

/* For bounces of about that length. False when memory has run out. */
bool vtr_cache_begin(vtr_radiance_cache *cache, vtr_vector eye, float usual_distance_m);
void vtr_cache_add(vtr_radiance_cache *cache, const vtr_note *note);

/* For a ray that has come `distance_m`. False if the cell knows too little, or is near enough for its edges to show.
 * Otherwise gives the light for a white surface. */
bool vtr_cache_look_up(const vtr_radiance_cache *cache, vtr_vector position, vtr_vector normal, float distance_m,
                       vtr_vector *radiance);

#endif
