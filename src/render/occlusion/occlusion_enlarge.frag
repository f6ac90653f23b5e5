#version 460
// From half size to full, preferring the texels whose depth is the pixel's own.
#include "render/bindings.h"
#include "render/occlusion/search_grid.glsl"

layout(binding = BINDING_OCCLUSION_SOURCE) uniform sampler2D unoccluded_and_depth;
layout(binding = BINDING_OCCLUSION_DEPTH) uniform sampler2D depth_image;
layout(location = 0) out float out_unoccluded;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth_m = view_depth_m(texelFetch(depth_image, pixel, 0).r), per_m = 0.25 / pixel_size_m(depth_m);
    vec2 sum = vec2(1e-5); // A wire that no texel saw stays unoccluded.
    for (int i = 0; i < 4; i++) {
        vec2 tap = texelFetch(unoccluded_and_depth, min((pixel + ivec2(i & 1, i >> 1)) >> 1, last_texel()), 0).rg;
        sum += tap.y != 0.0 ? vec2(tap.x, 1.0) / square(1.0 + square((tap.y - depth_m) * per_m)) : vec2(0.0);
    }
    out_unoccluded = sum.x / sum.y;
}
