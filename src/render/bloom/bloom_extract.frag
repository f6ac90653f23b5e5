#version 460
// The threshold is applied to each pixel before any averaging, so the glow does not depend on where a bright one lies.
#include "render/bindings.h"
#include "render/bloom/threshold.glsl"

layout(binding = BINDING_BLOOM_SOURCE) uniform sampler2D radiance;
layout(push_constant) uniform push_block {
    gpu_bloom_threshold threshold;
};
layout(location = 0) out vec4 out_glow;

vec3 glow_at(int x, int y) {
    ivec2 pixel = min(2 * ivec2(gl_FragCoord.xy) + ivec2(x, y), textureSize(radiance, 0) - 1);
    return glowing_part(threshold, clamp(texelFetch(radiance, pixel, 0).rgb, 0.0, HALF_FLOAT_MAX));
}

void main() {
    out_glow = vec4(0.25 * (glow_at(0, 0) + glow_at(1, 0) + glow_at(0, 1) + glow_at(1, 1)), 1.0);
}
