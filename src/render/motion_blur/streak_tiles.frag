#version 460
#include "render/motion_blur/streaks.glsl"

layout(binding = 0) uniform sampler2D streak_image;
layout(location = 0) out vec2 out_longest;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * streaks.tile_px, end = min(first + streaks.tile_px, textureSize(streak_image, 0));
    vec2 longest = vec2(0.0);
    for (int y = first.y; y < end.y; y++)
        for (int x = first.x; x < end.x; x++)
            longest = longer(longest, texelFetch(streak_image, ivec2(x, y), 0).xy);
    out_longest = longest;
}
