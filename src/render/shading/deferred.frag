#version 460
#include "render/bindings.h"
#include "render/geometry/gbuffer.glsl"
#include "render/shading/lighting.glsl"

layout(constant_id = CONSTANT_AMBIENT_OCCLUSION) const bool AMBIENT_OCCLUSION = false;
layout(binding = BINDING_GBUFFER) uniform usampler2D gbuffer;
layout(binding = BINDING_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_AMBIENT_OCCLUSION) uniform sampler2D ambient_occlusion;
layout(location = 0) out vec4 out_radiance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    surface s = gbuffer_unpack(texelFetch(gbuffer, pixel, 0));
    if (AMBIENT_OCCLUSION)
        s.occlusion = min(s.occlusion, texelFetch(ambient_occlusion, pixel, 0).r);
    float depth_m = view_depth_m(texelFetch(depth_image, pixel, 0).r);
    out_radiance = vec4(
        shade(s, world_from_view_position(view_position(gl_FragCoord.xy, depth_m)), gl_FragCoord.xy, depth_m), 1.0);
}
