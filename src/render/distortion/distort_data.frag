#version 460
// Data is never blended: each pixel takes the nearest texel, and carries its depth along that surface.
#include "render/distortion/lens_map.glsl"

layout(binding = BINDING_DISTORTION_NORMAL) uniform sampler2D normal_and_metres;
layout(binding = BINDING_DISTORTION_ALBEDO) uniform usampler2D albedo_and_id;
layout(binding = BINDING_DISTORTION_MOTION) uniform sampler2D motion_px;
layout(location = 0) out vec4 out_normal_and_metres;
layout(location = 1) out uvec4 out_albedo_and_id;
layout(location = 2) out vec2 out_motion_px;

// The inverse of depth, which is linear across a plane's picture.
float nearness(ivec2 texel) {
    float depth_m = texelFetch(normal_and_metres, texel, 0).w;
    return depth_m > 0.0 ? 1.0 / depth_m : 0.0;
}

// The gentler of the slopes to either side, so never that across an edge: the minmod limiter.
float slope(ivec2 texel, ivec2 along, float middle) {
    float before = middle - nearness(texel - along), after = nearness(texel + along) - middle;
    return before * after <= 0.0 ? 0.0 : abs(before) < abs(after) ? before : after;
}

void main() {
    vec3 point = pinhole_point();
    vec2 place = texel_place(point.xy);
    ivec2 texel = clamp(ivec2(place), ivec2(1), textureSize(normal_and_metres, 0) - 2);
    float middle = nearness(texel);
    vec2 slopes = vec2(slope(texel, ivec2(1, 0), middle), slope(texel, ivec2(0, 1), middle));
    float depth_m = 1.0 / max(middle + dot(slopes, place - vec2(texel) - 0.5), 0.5 * middle);
    vec2 before = point.xy - texelFetch(motion_px, texel, 0).xy / lens.pinhole_focal_px;
    vec3 moved = distorted(lens.radial, lens.tangential, point.x, point.y) -
                 distorted(lens.radial, lens.tangential, before.x, before.y);

    bool is_hit = point.z > 0.0 && middle > 0.0;
    out_normal_and_metres = is_hit ? vec4(texelFetch(normal_and_metres, texel, 0).xyz, depth_m) : vec4(0.0);
    out_albedo_and_id = is_hit ? texelFetch(albedo_and_id, texel, 0) : uvec4(0);
    out_motion_px = is_hit ? moved.xy * lens.focal_px : vec2(0.0);
}
