#version 460
#include "render/bindings.h"
#include "render/shared/maths.glsl"
#include "render/shared/opaque.glsl"
layout(local_size_x = 32, local_size_y = 4) in;
layout(binding = BINDING_DISPLAY_RADIANCE) uniform sampler2D radiance;
layout(binding = BINDING_DISPLAY_MEAN, rgba32f) uniform image2D mean;
layout(push_constant) uniform push_block {
    float weight;
};

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(mean))))
        return;
    // Blending may overflow to infinity, which would leave NaN in the mean.
    vec4 latest = min(texelFetch(radiance, pixel, 0), HALF_FLOAT_MAX), before = imageLoad(mean, pixel);
    imageStore(mean, pixel, opaque(weight) == 1.0 ? latest : before + (latest - before) * weight);
}
