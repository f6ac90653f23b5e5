/* What rays meet, once cut-outs, blending, glass and one-sided faces have had their say. */
#ifndef VTR_PATHTRACER_VISIBILITY_H
#define VTR_PATHTRACER_VISIBILITY_H
#include "pathtracer/world/world.h"

typedef struct {
    bool culls_backs; /* As the rasteriser does. Light that bounces meets both sides, or it would leak. */
    float coverage;   /* A blended surface stops the ray if it covers more than this, from 0 to 1. */
    float width_m;    /* Of the ray at its origin, */
    float spread;     /* and what it gains with each metre. */
} vtr_sight;

/* The first hits of rays that run close together, for vtr_find_surface. */
void vtr_first_hits(const vtr_world *world, const vtr_ray *rays, uint32_t count, vtr_hit *hits);
vtr_hit vtr_first_hit(const vtr_world *world, const vtr_ray *ray);

/* Goes on from the ray's first hit until something stops it, and leaves that in `hit`. False if nothing does. */
bool vtr_find_surface(const vtr_world *world, const vtr_ray *ray, vtr_sight sight, vtr_hit *hit, vtr_surface *surface);

/* Another part's face that coincides with this one, as a table does with the foot of a glass. */
bool vtr_find_touching_surface(const vtr_world *world, const vtr_ray *ray, const vtr_surface *surface,
                               vtr_surface *touching);

typedef struct {
    float roughest;  /* Rougher glass casts a full shadow. */
    bool only_slabs; /* So does solid glass that would turn the ray. */
} vtr_clear_glass;

/* Of the sum of the outward normals of the solid glass that a ray has crossed. */
static inline bool vtr_is_slab(vtr_vector outward_normals) {
    return vec_dot(outward_normals, outward_normals) < 1e-6f;
}

/* The share of light that comes straight along a shadow ray. */
vtr_vector vtr_transmittance(const vtr_world *world, const vtr_ray *ray, vtr_clear_glass clear);

#endif
