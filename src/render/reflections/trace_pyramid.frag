#version 460
#include "render/shared/pixels.glsl"

layout(constant_id = 0) const bool FROM_DEPTH = false;
layout(binding = 1) uniform sampler2D source;
layout(location = 0) out vec2 out_front_and_back;

const vec2 EMPTY = vec2(-1.0, 2.0);
const float THICKNESS_SHARE = 0.05; // Of the picture. Depth shows only fronts, so backs are a guess.

vec2 slab_at(ivec2 pixel) {
    ivec2 last = ivec2(frame.size_px) - 1;
    float depth = texelFetch(source, min(pixel, last), 0).r, depth_m = view_depth_m(depth);
    float back_m = depth_m + pixel_size_m(depth_m) * max(THICKNESS_SHARE * picture_side_px(), 2.0);
    vec4 back = frame.clip_from_view * vec4(0.0, 0.0, -back_m, 1.0);
    return depth > 0.0 && all(lessThanEqual(pixel, last)) ? vec2(depth, back.z / back.w) : EMPTY;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 range = FROM_DEPTH ? slab_at(texel) : EMPTY;
    for (int i = 0; !FROM_DEPTH && i < 4; i++) {
        vec2 finer = texelFetch(source, 2 * texel + ivec2(i & 1, i >> 1), 0).rg;
        range = vec2(max(range.x, finer.x), min(range.y, finer.y));
    }
    out_front_and_back = range;
}
