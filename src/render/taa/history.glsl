#include "render/bindings.h"
#include "render/shared/maths.glsl"
#include "render/taa/history.h"

layout(binding = BINDING_TAA_RADIANCE) uniform sampler2D radiance;
layout(binding = BINDING_TAA_HISTORY) uniform sampler2D history;
layout(push_constant) uniform push_block {
    gpu_taa taa;
};
layout(location = 0) out vec4 out_radiance;

// Rounded to the nearest half float: some drivers truncate, which would darken a long mean. NaN must not stay either.
vec4 storable(vec4 color) {
    color = mix(vec4(0.0), min(color, HALF_FLOAT_MAX), greaterThan(color, vec4(0.0)));
    return uintBitsToFloat(floatBitsToUint(color) + 0x1000u & ~0x1fffu);
}
