#version 460
#include "render/shared/maths.glsl"

layout(binding = 0) uniform sampler2D radiance;
layout(binding = 1) uniform adapted_block { float gain; };
layout(location = 0) out vec4 out_radiance;

void main() {
    vec4 covered = texelFetch(radiance, ivec2(gl_FragCoord.xy), 0);
    out_radiance = vec4(min(covered.rgb * gain, HALF_FLOAT_MAX), covered.a);
}
