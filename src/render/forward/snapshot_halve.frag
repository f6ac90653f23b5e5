#version 460
// A tent twice as wide as the new texel, so that the blur of coarse mips does not show their squares.
#include "render/bindings.h"

layout(binding = BINDING_SNAPSHOT_SOURCE) uniform sampler2D finer;
layout(push_constant) uniform push_block {
    vec2 size_px;
};
layout(location = 0) out vec4 out_radiance;

void main() {
    out_radiance = vec4(0.0);
    for (int i = 0; i < 4; i++)
        out_radiance += 0.25 * textureLod(finer, (gl_FragCoord.xy + vec2(i & 1, i >> 1) - 0.5) / size_px, 0.0);
}
