#version 460
// After Lottes's FXAA: finds the edge through a pixel, follows it to its ends, and blends across it by the coverage
// that a straight edge between those ends would give.
#include "render/bindings.h"
#include "render/fxaa/edges.glsl"
#include "render/shared/maths.glsl"

layout(local_size_x = EDGE_GROUP_SIZE) in;
layout(binding = BINDING_FXAA_PICTURE) uniform sampler2D picture;
layout(binding = BINDING_FXAA_COLORS) writeonly buffer color_block {
    uint edge_colors[];
};

const float SUBPIXEL_BLEND = 0.5, FARTHEST_SEARCH_PX = 24.0;

ivec2 pixel;

vec4 neighbour(int x, int y) {
    return texelFetch(picture, clamp(pixel + ivec2(x, y), ivec2(0), textureSize(picture, 0) - 1), 0);
}

// How far the pixel's centre should move across the edge, which runs `along` through `on_edge`.
float edge_offset(vec2 on_edge, vec2 along, float edge_luma, float gradient, bool center_is_darker) {
    vec2 uv_per_px = 1.0 / vec2(textureSize(picture, 0)), reach = vec2(0.0), change = vec2(0.0);
    bvec2 searching = bvec2(true);
    for (float stride = 1.0;; stride *= 1.4) {
        reach += vec2(searching) * stride;
        vec2 ends = vec2(luma(textureLod(picture, (on_edge - along * reach.x) * uv_per_px, 0.0)),
                         luma(textureLod(picture, (on_edge + along * reach.y) * uv_per_px, 0.0)));
        change = ends - edge_luma;
        searching = bvec2(vec2(searching) * vec2(lessThan(abs(change), vec2(0.25 * gradient))));
        if (!any(searching) || max(reach.x, reach.y) > FARTHEST_SEARCH_PX)
            break;
    }
    bool steps_towards_us = ((reach.x < reach.y ? change.x : change.y) < 0.0) != center_is_darker;
    return steps_towards_us ? 0.5 - min(reach.x, reach.y) / max(reach.x + reach.y, 1.0) : 0.0;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (!is_listed(index))
        return;
    pixel = edge_pixel(index);
    vec4 center = neighbour(0, 0), north = neighbour(0, -1), south = neighbour(0, 1), west = neighbour(-1, 0),
         east = neighbour(1, 0);
    float c = luma(center), n = luma(north), s = luma(south), w = luma(west), e = luma(east);
    float contrast = max(c, max(max(n, s), max(w, e))) - min(c, min(min(n, s), min(w, e)));
    float nw = luma(neighbour(-1, -1)), ne = luma(neighbour(1, -1)), sw = luma(neighbour(-1, 1)),
          se = luma(neighbour(1, 1));
    bool is_level = abs(nw + sw - 2.0 * w) + 2.0 * abs(n + s - 2.0 * c) + abs(ne + se - 2.0 * e) >=
                    abs(nw + ne - 2.0 * n) + 2.0 * abs(w + e - 2.0 * c) + abs(sw + se - 2.0 * s);
    vec2 sides = is_level ? vec2(n, s) : vec2(w, e), along = is_level ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    bool is_before = abs(sides.x - c) >= abs(sides.y - c);
    float across = is_before ? sides.x : sides.y;
    float offset = edge_offset(vec2(pixel) + 0.5 + along.yx * (is_before ? -0.5 : 0.5), along, 0.5 * (across + c),
                               abs(across - c), c < across);
    float surround = (2.0 * (n + s + w + e) + nw + ne + sw + se) / 12.0;
    offset = max(offset, SUBPIXEL_BLEND * square(smoothstep(0.0, 1.0, abs(surround - c) / contrast)));
    vec4 other = is_level ? (is_before ? north : south) : (is_before ? west : east);
    float alpha = mix(center.a, other.a, offset);
    edge_colors[index] = packUnorm4x8(vec4(mix(center.rgb, other.rgb, offset * other.a / max(alpha, 1e-4)), alpha));
}
