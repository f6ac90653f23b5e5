#version 460
#include "render/bindings.h"
#include "render/camera/reprojection.glsl"
#include "render/motion_blur/streaks.glsl"

layout(binding = BINDING_BLUR_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_BLUR_MOTION) uniform sampler2D motion_image;
layout(location = 0) out vec4 out_streak; // The streak, its length, and its nearness.

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(depth_image, pixel, 0).r;
    vec2 motion = depth > 0.0 ? texelFetch(motion_image, pixel, 0).xy : camera_motion(gl_FragCoord.xy, depth).xy;
    float length_px = length(motion) * streaks.per_motion,
          limited_px = min(length_px, float(LONGEST_STREAK_TILES * streaks.tile_px));
    out_streak = vec4(motion * (streaks.per_motion * limited_px / max(length_px, 1e-6)), limited_px, depth * 4096.0);
}
