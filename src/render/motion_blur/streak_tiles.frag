#version 460
// The longest streak that starts in a tile. The sky sweeps over nothing, so it does not count.
#include "render/bindings.h"
#include "render/motion_blur/streaks.glsl"

layout(binding = BINDING_BLUR_STREAKS) uniform sampler2D streak_image;
layout(location = 0) out vec2 out_longest;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * streaks.tile_px,
          end = min(first + streaks.tile_px, textureSize(streak_image, 0));
    vec2 longest = vec2(0.0);
    for (int y = first.y; y < end.y; y++)
        for (int x = first.x; x < end.x; x++) {
            vec4 streak = texelFetch(streak_image, ivec2(x, y), 0);
            longest = streak.w > 0.0 ? longer(longest, streak.xy) : longest;
        }
    out_longest = longest;
}
