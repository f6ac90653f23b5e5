/* Takes the place of embree.c in a build without Embree. Opening fails, so nothing after it is ever called. */
#include "pathtracer/embree.h"

/* The signatures are embree.h's. NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"

bool vtr_embree_is_installed(void) {
    return false;
}

bool vtr_embree_open(uint32_t thread_limit, vtr_embree **out, vtr_status *status) {
    return vtr_embree_fail(NULL, status);
}

bool vtr_embree_fail(vtr_embree *embree, vtr_status *status) {
    return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                    "this build has no path tracer: install Embree (libembree-dev) and build again");
}

/* clang-format off */
void vtr_embree_close(vtr_embree *embree) {}
vtr_bvh *vtr_bvh_create(vtr_embree *embree, bool deforms) { return NULL; }
void vtr_bvh_destroy(vtr_embree *embree, vtr_bvh *bvh) {}
bool vtr_bvh_add_mesh(vtr_embree *embree, vtr_bvh *bvh, const vtr_bvh_mesh *mesh, float **positions) { return false; }
void vtr_bvh_note_deformed(vtr_embree *embree, vtr_bvh *bvh, uint32_t mesh, uint32_t key_count) {}
bool vtr_bvh_add_instance(vtr_embree *embree, vtr_bvh *bvh, vtr_bvh *of, const vtr_affine *keys,
                          uint32_t key_count) { return false; }
bool vtr_bvh_build(vtr_embree *embree, vtr_bvh *bvh) { return false; }
vtr_hit vtr_bvh_closest(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *ray,
                        vtr_hit_filter *filter) { return (vtr_hit){.mesh = VTR_NONE}; }
bool vtr_bvh_is_blocked(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *ray,
                        vtr_hit_filter *filter) { return false; }
void vtr_bvh_closest_of_packet(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *rays, uint32_t count,
                               vtr_hit_filter *filter, vtr_hit *hits) {}
/* clang-format on */
/* NOLINTEND(misc-unused-parameters) */
