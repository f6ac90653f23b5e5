#version 460
// Morphs and then skins one vertex, into the layout that mesh.vert reads.
#include "render/bindings.h"
#include "render/deform/deformation.h"
#include "render/device_scene/instance.glsl"
#include "render/shared/maths.glsl"
#include "render/shared/opaque.glsl"

layout(local_size_x = DEFORM_GROUP_SIZE) in;
layout(constant_id = CONSTANT_DEFORM_STREAMS) const uint STREAMS = 0;
layout(constant_id = CONSTANT_DEFORM_MORPHED) const uint MORPHED = 0;
layout(constant_id = CONSTANT_DEFORM_INFLUENCES) const uint INFLUENCE_SETS = 0;

layout(push_constant) uniform push_block {
    gpu_deformation job;
};
layout(binding = BINDING_DEFORM_POSES, std430) readonly buffer pose_block {
    vec4 poses[];
};
layout(buffer_reference, std430, buffer_reference_align = 4) writeonly buffer float_output {
    float at[];
};
layout(buffer_reference, std430, buffer_reference_align = 16) writeonly buffer uvec4_output {
    uvec4 at[];
};

vec2 next_two(float_array floats, inout uint index) {
    index += 2;
    return vec2(floats.at[index - 2], floats.at[index - 1]);
}

vec3 next_three(float_array floats, inout uint index) {
    vec2 two = next_two(floats, index);
    return vec3(two, floats.at[index++]);
}

mat4x3 blend_joints(uint vertex) {
    mat3x4 rows = mat3x4(0.0);
    float total = 0.0;
    for (uint set = 0; set < INFLUENCE_SETS; set++) {
        uvec4 influences = uvec4_array(job.influences).at[vertex * INFLUENCE_SETS + set];
        for (int i = 0; i < 4; i++) {
            uint row = job.first_joint_row + 3 * (influences[i] & 0xffff);
            float weight = float(influences[i] >> 16);
            rows += weight * mat3x4(poses[row], poses[row + 1], poses[row + 2]);
            total += weight;
        }
    }
    return matrix_from_rows(rows / total);
}

void main() {
    uint vertex = job.first_vertex + gl_GlobalInvocationID.x, index = 3 * vertex;
    if (vertex >= job.vertex_count)
        return;
    vec3 position = next_three(float_array(job.positions), index);
    const bool has_surface = (STREAMS & (STREAM_NORMALS | STREAM_UV0)) != 0,
               has_extras = (MORPHED & (STREAM_UV1 | STREAM_COLORS)) != 0;
    uvec4 surface = has_surface ? uvec4_array(job.surface).at[vertex] : uvec4(0);
    uvec4 extras = has_extras ? uvec4_array(job.extras).at[vertex] : uvec4(0);
    vec3 normal = octahedral_decode(unpackSnorm2x16(surface.x)),
         tangent = octahedral_decode(unpackSnorm2x16(surface.y));
    vec2 uv0 = uintBitsToFloat(surface.zw), uv1 = uintBitsToFloat(extras.xy);
    vec4 color = vec4(unpackHalf2x16(extras.z), unpackHalf2x16(extras.w));

    float_array deltas = float_array(job.deltas);
    for (uint i = 0; i < opaque(job.weight_count); i++) {
        vec4 row = poses[job.first_weight_row + i];
        index = (uint(row.x) * job.vertex_count + vertex) * job.delta_width;
        position += row.y * next_three(deltas, index);
        if ((MORPHED & STREAM_NORMALS) != 0)
            normal += row.y * next_three(deltas, index);
        if ((MORPHED & STREAM_TANGENTS) != 0)
            tangent += row.y * next_three(deltas, index);
        if ((MORPHED & STREAM_UV0) != 0)
            uv0 += row.y * next_two(deltas, index);
        if ((MORPHED & STREAM_UV1) != 0)
            uv1 += row.y * next_two(deltas, index);
        if ((MORPHED & STREAM_COLORS) != 0) {
            color.rg += row.y * next_two(deltas, index);
            color.ba += row.y * next_two(deltas, index);
        }
    }

    uint tangent_sign = surface.y & 1;
    if (INFLUENCE_SETS > 0) {
        mat4x3 skin = blend_joints(vertex);
        mat3 for_normals = cofactors(mat3(skin));
        bool mirrors = dot(skin[0], for_normals[0]) < 0.0;
        position = skin * vec4(position, 1.0);
        normal = for_normals * (mirrors ? -normal : normal);
        tangent = mat3(skin) * tangent;
        tangent_sign ^= uint(mirrors);
    }

    for (int i = 0; i < 3; i++)
        float_output(job.posed_positions).at[3 * vertex + i] = position[i];
    if (has_surface)
        uvec4_output(job.posed_surface).at[vertex] =
            uvec4(packSnorm2x16(octahedral_encode(normal)),
                  (packSnorm2x16(octahedral_encode(tangent)) & ~1u) | tangent_sign, floatBitsToUint(uv0));
    if (has_extras)
        uvec4_output(job.posed_extras).at[vertex] =
            uvec4(floatBitsToUint(uv1), packHalf2x16(saturate(color.rg)), packHalf2x16(saturate(color.ba)));
}
