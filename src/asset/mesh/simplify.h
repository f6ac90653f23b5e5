/* Halving a mesh while it keeps its look. */
#ifndef VTR_ASSET_SIMPLIFY_H
#define VTR_ASSET_SIMPLIFY_H
#include "asset/mesh/mesh.h"

/* Rewrites the indices of triangles to about half as many, or as near as seams allow; no vertex moves. With
 * `keeps_borders`, open edges stay as they are. `*error` is a length: the step cannot be seen where that is under a
 * pixel. False when memory has run out. */
bool vtr_triangles_halve(vtr_primitive *triangles, bool keeps_borders, float *error);

#endif
