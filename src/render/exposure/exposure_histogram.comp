#version 460
#include "render/bindings.h"
#include "render/exposure/histogram.h"
#include "render/shared/maths.glsl"

layout(local_size_x = HISTOGRAM_GROUP_SIDE, local_size_y = HISTOGRAM_GROUP_SIDE) in;
layout(binding = BINDING_EXPOSURE_RADIANCE) uniform sampler2D radiance;
layout(binding = BINDING_EXPOSURE_HISTOGRAM) buffer histogram_block {
    uint bins[HISTOGRAM_BINS];
};

// The backdrop and pure black, which no exposure changes, have no vote. Each vote is shared between two bins, so that
// the mean moves smoothly.
void main() {
    vec2 place = (vec2(gl_GlobalInvocationID.xy) + 0.5) / HISTOGRAM_GRID;
    vec4 covered = texelFetch(radiance, ivec2(place * vec2(textureSize(radiance, 0))), 0);
    float brightness = luminance(covered.rgb) / max(covered.a, 1e-4);
    if (!(brightness > 0.0))
        return;
    float bin = clamp((log2(brightness) - HISTOGRAM_LOWEST_STOP) * HISTOGRAM_BINS_A_STOP, 0.0, HISTOGRAM_BINS - 1.001);
    float vote = 4096.0 * saturate(covered.a) * (1.0 - length(place - 0.5));
    atomicAdd(bins[int(bin)], uint(vote * (1.0 - fract(bin))));
    atomicAdd(bins[int(bin) + 1], uint(vote * fract(bin)));
}
