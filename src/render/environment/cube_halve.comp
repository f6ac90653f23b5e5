#version 460
#include "render/bindings.h"
#include "render/environment/directions.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_PREFILTER_SOURCE) uniform samplerCube source;
layout(binding = BINDING_PREFILTER_TARGET, rgba16f) uniform writeonly imageCube cube;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    int size = imageSize(cube).x;
    if (max(texel.x, texel.y) < size)
        imageStore(cube, texel, textureLod(source, cube_direction(vec2(texel.xy) + 0.5, texel.z, size), 0.0));
}
