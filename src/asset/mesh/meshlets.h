/* Splitting indices into meshlets. */
#ifndef VTR_ASSET_MESHLETS_H
#define VTR_ASSET_MESHLETS_H
#include "asset/mesh/mesh.h"

/* Each gives a primitive its meshlets, and is false when memory has run out. The first takes the indices as they are;
 * the second reorders triangles into compact clusters. */
bool vtr_meshlets_from_runs(vtr_primitive *primitive, uint32_t thread_limit);
bool vtr_meshlets_from_clusters(vtr_primitive *triangles);

#endif
