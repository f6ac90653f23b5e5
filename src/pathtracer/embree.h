/* Rays against triangles. Embree does the work, and is opened only when a job first needs it. */
#ifndef VTR_PATHTRACER_EMBREE_H
#define VTR_PATHTRACER_EMBREE_H
#include "base/status.h"
#include "base/vector.h"

enum { VTR_PACKET_RAYS = 8 };
#define VTR_FARTHEST_M 1e18f /* Embree takes no coordinate beyond this. */

typedef struct {
    vtr_vector origin, direction;
    float near_m, far_m;
    float time; /* 0 to 1, while the shutter is open. */
} vtr_ray;

typedef struct {
    float distance_m, u, v;
    uint32_t instance; /* VTR_NONE: the mesh is not in an instance. */
    uint32_t mesh;     /* In the order in which they were added; VTR_NONE: nothing was hit. */
    uint32_t triangle;
    bool is_back; /* From the ray's side, the corners run clockwise in the mesh's space. */
} vtr_hit;

/* Decides whether a hit counts. It comes first in a struct of the caller's, which `counts` may cast it to. */
typedef struct vtr_hit_filter {
    bool (*counts)(struct vtr_hit_filter *filter, const vtr_hit *hit);
    bool sees_every_mesh; /* Otherwise only those added with `is_filtered`. */
} vtr_hit_filter;

typedef struct vtr_embree vtr_embree;
typedef struct vtr_bvh vtr_bvh; /* Meshes, or instances of BVHs of meshes. */

/* False if this build, or this machine, has no Embree. */
bool vtr_embree_is_installed(void);
/* `thread_limit` 0: one a core. */
bool vtr_embree_open(uint32_t thread_limit, vtr_embree **out, vtr_status *status);
void vtr_embree_close(vtr_embree *embree); /* Accepts NULL. */

/* Those that give NULL or false have failed, and vtr_embree_fail then says why. */
bool vtr_embree_fail(vtr_embree *embree, vtr_status *status);

/* A BVH that `deforms` is refitted when its vertices change, and not built again. */
vtr_bvh *vtr_bvh_create(vtr_embree *embree, bool deforms);
void vtr_bvh_destroy(vtr_embree *embree, vtr_bvh *bvh); /* Accepts NULL. */

typedef struct {
    const uint32_t *indices; /* Borrowed for as long as rays are traced. */
    uint32_t triangle_count, vertex_count;
    uint32_t key_count; /* Poses, evenly spread over the shutter's time. */
    bool is_filtered, deforms;
} vtr_bvh_mesh;

/* Gives, for each key, room for three floats a vertex, which the BVH owns and the caller fills. */
bool vtr_bvh_add_mesh(vtr_embree *embree, vtr_bvh *bvh, const vtr_bvh_mesh *mesh, float **positions);
void vtr_bvh_note_deformed(vtr_embree *embree, vtr_bvh *bvh, uint32_t mesh, uint32_t key_count);
/* Instances are numbered as meshes are. */
bool vtr_bvh_add_instance(vtr_embree *embree, vtr_bvh *bvh, vtr_bvh *of, const vtr_affine *keys, uint32_t key_count);
bool vtr_bvh_build(vtr_embree *embree, vtr_bvh *bvh);

/* Any number of threads may trace at once. */
vtr_hit vtr_bvh_closest(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *ray, vtr_hit_filter *filter);
bool vtr_bvh_is_blocked(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *ray, vtr_hit_filter *filter);
/* For up to VTR_PACKET_RAYS rays that run close together. */
void vtr_bvh_closest_of_packet(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *rays, uint32_t count,
                               vtr_hit_filter *filter, vtr_hit *hits);

#endif
