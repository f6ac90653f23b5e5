#version 460
// Four bilinear taps make a tent, for halving and for doubling alike. The result is blended into the target.
#include "render/bindings.h"

layout(binding = BINDING_BLOOM_SOURCE) uniform sampler2D source;
layout(push_constant) uniform push_block {
    vec2 uv_per_px, tap_uv;
    float share;
};
layout(location = 0) out vec4 out_glow;

vec3 tap(float x, float y) {
    return textureLod(source, gl_FragCoord.xy * uv_per_px + tap_uv * vec2(x, y), 0.0).rgb;
}

void main() {
    out_glow = share * vec4(0.25 * (tap(-1.0, -1.0) + tap(1.0, -1.0) + tap(-1.0, 1.0) + tap(1.0, 1.0)), 1.0);
}
