#version 460
#include "render/classic/classic_surface.glsl"

void main() {
    vec3 position_world;
    float depth_m;
    surface s = surface_here(position_world, depth_m);
    out_radiance = vec4(shade_phong(s, position_world, gl_FragCoord.xy, depth_m), 1.0);
}
