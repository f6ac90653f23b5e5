#include "render/bindings.h"
#include "render/occlusion/search_grid.glsl"

layout(binding = BINDING_OCCLUSION_SOURCE) uniform usampler2D findings;

// With the mean occlusion of those of the 3x3 neighbours that lie on the same surface.
finding blurred_finding() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    finding middle = unpack_finding(texelFetch(findings, texel, 0).rg);
    vec2 sum = vec2(middle.occlusion, 1.0);
    vec3 position = grid_position(texel, middle.depth_m);
    float tolerance_m = 3.0 * float(STRIDE) * pixel_size_m(middle.depth_m);
    for (int i = 0; i < 8; i++) {
        int place = i < 4 ? i : i + 1;
        ivec2 other = clamp(texel + ivec2(place % 3, place / 3) - 1, ivec2(0), last_texel());
        finding tap = unpack_finding(texelFetch(findings, other, 0).rg);
        vec3 there = grid_position(other, tap.depth_m);
        // The faces of a hollow shade each other alike, and both are needed to cancel the noise along it.
        bool is_hollow = dot(there - position, middle.normal_view - tap.normal_view) > 0.0;
        sum += vec2(tap.occlusion, 1.0) * plane_weight(position, middle.normal_view, there, tolerance_m) *
               (is_hollow ? 1.0 : facing_weight(middle.normal_view, tap.normal_view));
    }
    middle.occlusion = sum.x / sum.y;
    return middle;
}
