/* One dispatch of deform.comp: one primitive of one entity in one pose. */
#ifndef VTR_SHARED_DEFORMATION_H
#define VTR_SHARED_DEFORMATION_H
#include "render/shared/types.h"

#define DEFORM_GROUP_SIZE 64

/* Poses are rows of four floats: three for each joint, and (target, weight, 0, 0) for each weight that is not 0. */
struct gpu_deformation {
    device_address positions, surface;
    device_address extras, influences; /* A word each: the joint, and above it the weight. */
    device_address deltas, posed_positions;
    device_address posed_surface, posed_extras;
    uint first_vertex, vertex_count, delta_width, unused;
    uint first_joint_row, first_weight_row, weight_count, unused_too;
};
ASSERT_WHOLE_ROWS(gpu_deformation)

#endif
