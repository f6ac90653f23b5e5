#version 460
// One level of the blurred picture that rough surfaces reflect: a tent over the level before.
#include "render/bindings.h"

layout(binding = BINDING_RAYS_SOURCE) uniform sampler2D finer;
layout(push_constant) uniform push_block {
    vec2 uv_per_texel;
};
layout(location = 0) out vec4 out_radiance;

void main() {
    out_radiance = vec4(0.0);
    for (int i = 0; i < 4; i++)
        out_radiance +=
            0.25 * textureLod(finer, (gl_FragCoord.xy + 0.75 * (vec2(i & 1, i >> 1) - 0.5)) * uv_per_texel, 0.0);
}
