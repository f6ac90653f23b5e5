#version 460
// The normal without its map, metres along the view axis, and the entity's id.
#include "render/geometry/material.glsl"

layout(location = 0) out uvec4 out_surface;

void main() {
    vec2 normal = octahedral_encode(mat3(frame.view_from_world) * geometric_normal());
    if (HAS(MATERIAL_MASKED | MATERIAL_BLENDED) &&
        material_base_color().a < (HAS(MATERIAL_MASKED) ? material.alpha_cutoff : 0.5 / 255.0))
        discard;
    out_surface = uvec4(floatBitsToUint(vec3(normal, view_depth_m(gl_FragCoord.z))), vertex.entity + 1);
}
