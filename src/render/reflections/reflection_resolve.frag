#version 460
// For a still, whose samples are averaged later.
#include "render/reflections/resolve.glsl"

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    surface s = gbuffer_unpack(texelFetch(gbuffer, pixel, 0));
    vec3 position = view_position(gl_FragCoord.xy, view_depth_m(texelFetch(depth_image, pixel, 0).r));
    out_radiance = radiance_change(s, gather_rays(s, position).mean);
}
