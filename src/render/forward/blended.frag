#version 460
#include "render/geometry/material.glsl"
#include "render/shading/lighting.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    surface s = material_surface();
    out_radiance = vec4(shade(s, vertex.position_world, gl_FragCoord.xy, view_depth_m(gl_FragCoord.z)), 1.0) * s.alpha;
}
