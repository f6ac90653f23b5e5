#ifndef INSTANCE_GLSL
#define INSTANCE_GLSL
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#include "render/bindings.h"
#include "render/device_scene/instance.h"

layout(binding = BINDING_INSTANCES, std430) readonly buffer instance_block {
    gpu_instance instances[];
};

layout(buffer_reference, std430, buffer_reference_align = 4) readonly buffer float_array {
    float at[];
};
layout(buffer_reference, std430, buffer_reference_align = 16) readonly buffer uvec4_array {
    uvec4 at[];
};
layout(buffer_reference, std430, buffer_reference_align = 16) readonly buffer lod_array {
    gpu_lod at[];
};
layout(buffer_reference, std430, buffer_reference_align = 16) readonly buffer meshlet_array {
    gpu_meshlet at[];
};

mat4x3 matrix_from_rows(mat3x4 rows) {
    return transpose(rows);
}

// The inverse transpose times the determinant.
mat3 cofactors(mat3 m) {
    return mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
}

#endif
