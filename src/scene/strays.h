/* The few points of a scan that lie far from the rest. */
#ifndef VTR_SCENE_STRAYS_H
#define VTR_SCENE_STRAYS_H
#include "asset/mesh/mesh.h"

/* A box in the mesh's space, outside which points are strays. False if there are none, as in triangles and lines. */
bool vtr_primitive_fence(const vtr_primitive *primitive, vtr_box *fence);

#endif
