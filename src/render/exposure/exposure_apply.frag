#version 460
#include "render/bindings.h"
#include "render/shared/maths.glsl"

layout(binding = BINDING_EXPOSURE_RADIANCE) uniform sampler2D radiance;
layout(binding = BINDING_EXPOSURE_ADAPTED) uniform adapted_block {
    float gain;
};
layout(location = 0) out vec4 out_radiance;

void main() {
    vec4 covered = texelFetch(radiance, ivec2(gl_FragCoord.xy), 0);
    out_radiance = vec4(min(covered.rgb * gain, HALF_FLOAT_MAX), covered.a);
}
