#version 460
// From half size to full, preferring the texels whose depth and normal are the pixel's own (joint bilateral
// upsampling).
#include "render/bindings.h"
#include "render/occlusion/search_grid.glsl"

layout(binding = BINDING_OCCLUSION_SOURCE) uniform usampler2D findings;
layout(binding = BINDING_OCCLUSION_DEPTH) uniform sampler2D depth_image;
layout(location = 0) out float out_unoccluded;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth_m = view_depth_m(texelFetch(depth_image, pixel, 0).r), per_m = 0.25 / pixel_size_m(depth_m);
    vec3 normal = normal_at(pixel);
    vec2 sum = vec2(0.0, 1e-6); // A wire that no texel saw stays unoccluded.
    for (int i = 0; i < 4; i++) {
        ivec2 texel = clamp((pixel - grid_phase + ivec2(i & 1, i >> 1)) >> 1, ivec2(0), last_texel());
        finding tap = unpack_finding(texelFetch(findings, texel, 0).rg);
        float weight = facing_weight(normal, tap.normal_view) / square(1.0 + square((tap.depth_m - depth_m) * per_m));
        sum += tap.depth_m != 0.0 ? vec2(tap.occlusion, 1.0) * weight : vec2(0.0);
    }
    out_unoccluded = 1.0 - sum.x / sum.y;
}
