#version 460
// The mean of those of the 3x3 neighbours that lie on the same surface.
#include "render/bindings.h"
#include "render/occlusion/search_grid.glsl"

layout(binding = BINDING_OCCLUSION_SOURCE) uniform sampler2D occlusion_and_depth;
layout(location = 0) out vec2 out_unoccluded_and_depth;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 middle = texelFetch(occlusion_and_depth, texel, 0).rg, sum = vec2(middle.x, 1.0);
    vec3 position = grid_position(texel, middle.y), normal = grid_normal(texel);
    float tolerance_m = 3.0 * float(STRIDE) * pixel_size_m(middle.y);
    for (int i = 0; i < 8; i++) {
        int place = i < 4 ? i : i + 1;
        ivec2 other = clamp(texel + ivec2(place % 3, place / 3) - 1, ivec2(0), last_texel());
        vec2 tap = texelFetch(occlusion_and_depth, other, 0).rg;
        sum += vec2(tap.x, 1.0) * plane_weight(position, normal, grid_position(other, tap.y), tolerance_m);
    }
    out_unoccluded_and_depth = vec2(1.0 - sum.x / sum.y, middle.y);
}
