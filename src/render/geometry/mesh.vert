#version 460
#include "render/geometry/position.glsl"
#include "render/shared/frame.glsl"
#include "render/shared/maths.glsl"
#define VARYING out
#include "render/geometry/varyings.glsl"
#include "render/weather/bend.glsl"

void main() {
    mat4x3 world_from_object = matrix_from_rows(OWN(world_from_object));
    vec3 position_object = object_position();
    vertex.position_world = place_vertex(world_from_object, position_object);
    vertex.entity = OWN(entity);

    uvec4 surface = uvec4(0), extras = uvec4(0);
    if ((STREAMS & (STREAM_NORMALS | STREAM_UV0)) != 0)
        surface = uvec4_array(OWN(surface)).at[gl_VertexIndex];
    if ((STREAMS & (STREAM_UV1 | STREAM_COLORS)) != 0)
        extras = uvec4_array(OWN(extras)).at[gl_VertexIndex];

    mat3 linear = mat3(world_from_object), for_normals = cofactors(linear);
    float handedness = dot(linear[0], for_normals[0]) < 0.0 ? -1.0 : 1.0;
    if ((STREAMS & STREAM_NORMALS) != 0)
        vertex.normal_world =
            rescaled_normalize(for_normals * octahedral_decode(unpackSnorm2x16(surface.x))) * handedness;
    if ((STREAMS & STREAM_TANGENTS) != 0)
        vertex.tangent_world = vec4(safe_normalize(linear * octahedral_decode(unpackSnorm2x16(surface.y))),
                                    (surface.y & 1) != 0 ? -handedness : handedness);
    vertex.uv0 = uintBitsToFloat(surface.zw);
    if ((STREAMS & STREAM_UV1) != 0)
        vertex.uv1 = uintBitsToFloat(extras.xy);
    if ((STREAMS & STREAM_COLORS) != 0)
        vertex.color = vec4(unpackHalf2x16(extras.z), unpackHalf2x16(extras.w));
    if (MOTION) {
        vec3 previous_object = position_in(float_array(OWN(previous_positions)));
        vec3 previous_world = matrix_from_rows(OWN(previous_world_from_object)) * vec4(previous_object, 1.0);
        vertex.previous_clip_xyw = (frame.previous_clip_from_world * vec4(previous_world, 1.0)).xyw;
    }
    bend_vertex(clip_from_world, world_from_object[3].y);
}
