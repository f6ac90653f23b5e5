/* Where morph targets and a skin take a primitive's vertices. render/deform/deform.comp does the same on the device. */
#ifndef VTR_ASSET_DEFORMATION_H
#define VTR_ASSET_DEFORMATION_H
#include "asset/mesh/mesh.h"

typedef struct {
    const float *weights; /* One for each morph target; NULL: all 0. */
    const mat4s *joints;  /* As many as the primitive names; NULL: no skin. */
} vtr_pose;

/* Part of vtr_primitive_check: refuses changes that are not finite, and sets the bounds of targets and joints. */
bool vtr_deformation_check(vtr_primitive *primitive, vtr_status *status);

vec3s vtr_posed_position(const vtr_primitive *primitive, vtr_pose pose, uint32_t vertex);
/* Of the attributes other than position: whether the primitive has it and a pose may change it; and all its values. */
bool vtr_pose_changes(const vtr_primitive *primitive, vtr_attribute attribute);
void vtr_pose_attribute(const vtr_primitive *primitive, vtr_pose pose, vtr_attribute attribute, float *values);
/* Holds every posed vertex, without visiting any. */
vtr_box vtr_posed_bounds(const vtr_primitive *primitive, vtr_pose pose);

#endif
