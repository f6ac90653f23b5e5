/* Finer copies of meshes, which have vertices enough to be displaced. */
#ifndef VTR_ASSET_SUBDIVIDE_H
#define VTR_ASSET_SUBDIVIDE_H
#include "asset/mesh/mesh.h"

/* Into how many pieces each edge is best cut; 1 if the primitive is fine already, or cannot be cut. */
uint32_t vtr_subdivision_cuts(const vtr_primitive *primitive);
/* `fine` has no meshlets. False when memory has run out; free it either way. */
bool vtr_primitive_subdivide(const vtr_primitive *primitive, uint32_t cuts, vtr_primitive *fine);

#endif
