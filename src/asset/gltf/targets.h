#ifndef VTR_ASSET_GLTF_TARGETS_H
#define VTR_ASSET_GLTF_TARGETS_H
#include "asset/gltf/reader.h"

#define VTR_GLTF_POINTER "extensions/KHR_animation_pointer/pointer"

/* The first three are shared: a channel then stands for one on each node that uses the thing. */
typedef enum {
    VTR_GLTF_OF_MESH,
    VTR_GLTF_OF_LIGHT,
    VTR_GLTF_OF_CAMERA,
    VTR_GLTF_OF_NODE,
    VTR_GLTF_OF_MATERIAL,
    VTR_GLTF_OF_NOTHING
} vtr_gltf_owner;

/* Fills what the channel changes, with the owner's index in the file as its target, and a width of 0 for all of a
 * mesh's weights. `node` is the target's "node". */
vtr_gltf_owner vtr_gltf_find_target(const vtr_gltf *gltf, const vtr_json *target, uint32_t node, vtr_channel *channel);

#endif
