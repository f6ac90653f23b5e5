#version 460
// Makes a vertex inside a triangle, and lifts it by the material's height texture.
#include "render/shared/frame.glsl"

// Vulkan's domain has its origin at the top left, so `cw` keeps a triangle's own winding.
layout(triangles, fractional_odd_spacing, cw) in;
#define VARYING in
#define VARYING_NAME corners[]
#include "render/geometry/varyings.glsl"
#define VARYING out
#include "render/geometry/varyings.glsl"
invariant gl_Position;
#include "render/weather/bend.glsl"

layout(push_constant) uniform push_block {
    mat4 clip_from_world;
};

#define BLENDED(field)                                                                                                 \
    (corners[0].field * gl_TessCoord.x + corners[1].field * gl_TessCoord.y + corners[2].field * gl_TessCoord.z)

void main() {
    precise vec3 position_world = BLENDED(position_world);
    vertex.position_world = position_world;
    vertex.normal_world = BLENDED(normal_world);
    vertex.tangent_world = BLENDED(tangent_world);
    vertex.uv0 = BLENDED(uv0);
    vertex.uv1 = BLENDED(uv1);
    vertex.color = BLENDED(color);
    vertex.previous_clip_xyw = BLENDED(previous_clip_xyw);
    vertex.entity = corners[0].entity;
    vec3 offset = height_offset();
    move_vertex(clip_from_world, offset, offset);
}
