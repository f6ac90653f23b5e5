/* How far apart the points of a cloud lie. */
#ifndef VTR_ASSET_MESH_SPACING_H
#define VTR_ASSET_MESH_SPACING_H
#include "asset/mesh/mesh.h"

/* Fewer points are markers, and sample no surface. */
static inline bool vtr_primitive_is_cloud(const vtr_primitive *p) {
    return p->topology == VITRINE_POINTS && p->index_count >= 64;
}

/* The `index`th of `wanted` picks from `count` items: one from each equal stretch, but at no fixed step, which would
 * beat against a scanner's rows. With no more items than that, it is `index`. */
static inline uint32_t vtr_scattered_index(uint32_t index, uint32_t wanted, uint32_t count) {
    if (count <= wanted)
        return index;
    const uint64_t first = (uint64_t)index * count / wanted, end = ((uint64_t)index + 1) * count / wanted;
    return (uint32_t)(first + (vtr_hash(VTR_HASH_START, &index, sizeof index) >> 16) % (end - first));
}

/* The side of the square of surface that a typical point has to itself; 0 if the primitive is no cloud. */
float vtr_primitive_spacing(const vtr_primitive *primitive);

#endif
