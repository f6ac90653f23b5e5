#version 460
// Gives every texel of a 4x4 tile the same weight, with the centre kept in place.
#include "render/bindings.h"

layout(binding = BINDING_GROUND_SHADE) uniform sampler2D shade;
layout(location = 0) out float out_shade;

void main() {
    out_shade = 0.0;
    for (int i = 0; i < 16; i++)
        out_shade +=
            textureLod(shade, (gl_FragCoord.xy + vec2(i & 3, i >> 2) - 1.5) / vec2(textureSize(shade, 0)), 0.0).r /
            16.0;
}
