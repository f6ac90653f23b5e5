#version 460
// Tiling fractal noise: clouds in red, haze in green, the skyline in blue.
#include "render/atmosphere/sky.h"
#include "render/bindings.h"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_SKY_NOISE, rgba16f) uniform writeonly image2D noise_image;

vec3 lattice(ivec2 cell, int period) {
    uvec2 wrapped = uvec2(cell % period);
    uvec3 bits = (wrapped.x + 517u * wrapped.y + 90001u * uint(period)) * uvec3(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);
    bits = (bits ^ bits >> 15) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return vec3(bits >> 8) / 16777216.0;
}

void main() {
    vec3 sum = vec3(0.5);
    float strength = 0.5;
    for (int period = 8; period <= SKY_NOISE_SIZE / 2; period *= 2) {
        vec2 at = (vec2(gl_GlobalInvocationID.xy) + 0.5) * float(period) / SKY_NOISE_SIZE + 0.37 * float(period);
        vec2 t = smoothstep(0.0, 1.0, fract(at));
        ivec2 cell = ivec2(at);
        sum += strength * (mix(mix(lattice(cell, period), lattice(cell + ivec2(1, 0), period), t.x),
                               mix(lattice(cell + ivec2(0, 1), period), lattice(cell + 1, period), t.x), t.y) -
                           0.5);
        strength *= 0.57;
    }
    imageStore(noise_image, ivec2(gl_GlobalInvocationID.xy), vec4(sum, 1.0));
}
