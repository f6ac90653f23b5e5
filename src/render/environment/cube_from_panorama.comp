#version 460
#include "render/bindings.h"
#include "render/environment/directions.glsl"
#include "render/shared/opaque.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_PREFILTER_SOURCE) uniform sampler2D panorama;
layout(binding = BINDING_PREFILTER_TARGET, rgba16f) uniform writeonly imageCube cube;
layout(push_constant) uniform push_block {
    int taps_across;
};

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    int size = imageSize(cube).x;
    if (max(texel.x, texel.y) >= size)
        return;
    vec4 sum = vec4(0.0);
    for (int i = 0;;) {
        vec2 position = vec2(texel.xy) + (vec2(i % taps_across, i / taps_across) + 0.5) / float(taps_across);
        sum += textureLod(panorama, panorama_uv(cube_direction(position, texel.z, size)), 0.0);
        if (++i == opaque(taps_across) * taps_across)
            break;
    }
    imageStore(cube, texel, sum / float(taps_across * taps_across));
}
