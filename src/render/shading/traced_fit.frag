#version 460
// Gives each pixel of a later sample the light of the likest point that the first sample traced.
#include "render/bindings.h"
#include "render/shading/traced_point.glsl"

layout(binding = BINDING_TRACED_LIGHT) uniform usampler2D light;
layout(binding = BINDING_TRACED_POINTS) uniform usampler2D points;
layout(push_constant) uniform push_block {
    mat4 traced_clip_from_world;
};
layout(location = 0) out uvec4 out_light;

void main() {
    traced_point here = point_at(ivec2(gl_FragCoord.xy));
    vec4 clip = traced_clip_from_world * vec4(here.position, 1.0);
    ivec2 corner = ivec2(floor((clip.xy / clip.w * 0.5 + 0.5) * frame.size_px - 0.5)), likest = ivec2(0);
    float least = 1e30;
    for (int i = 0; i < 4; i++) {
        ivec2 other = clamp(corner + ivec2(i & 1, i >> 1), ivec2(0), ivec2(frame.size_px) - 1);
        float distance = unlikeness(here, texelFetch(points, other, 0));
        likest = distance < least ? other : likest;
        least = min(least, distance);
    }
    out_light = least < 1e30 ? texelFetch(light, likest, 0) : pack_surroundings(OPEN_SURROUNDINGS);
}
