#version 460
// The longest streak that passes through a tile.
#include "render/bindings.h"
#include "render/motion_blur/streaks.glsl"

layout(binding = BINDING_BLUR_TILES) uniform sampler2D tiles;
layout(location = 0) out vec2 out_longest;

void main() {
    ivec2 tile = ivec2(gl_FragCoord.xy);
    ivec2 first = max(tile - LONGEST_STREAK_TILES, 0),
          last = min(tile + LONGEST_STREAK_TILES, textureSize(tiles, 0) - 1);
    vec2 longest = vec2(0.0);
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            vec2 streak = texelFetch(tiles, ivec2(x, y), 0).xy, offset = vec2((tile - ivec2(x, y)) * streaks.tile_px);
            vec2 miss = offset - streak * clamp(dot(offset, streak) / max(dot(streak, streak), 1e-6), -1.0, 1.0);
            longest = length(miss) < 1.42 * float(streaks.tile_px) ? longer(longest, streak) : longest;
        }
    }
    out_longest = longest;
}
