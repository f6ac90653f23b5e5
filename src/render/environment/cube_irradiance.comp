#version 460
// The cosine-weighted mean of every texel of a small mip, which has no noise even under a sun.
#include "render/bindings.h"
#include "render/environment/directions.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_PREFILTER_SOURCE) uniform samplerCube source;
layout(binding = BINDING_PREFILTER_TARGET, rgba16f) uniform writeonly imageCube cube;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    int size = imageSize(cube).x, side = textureSize(source, 0).x;
    if (max(texel.x, texel.y) >= size)
        return;
    vec3 normal = normalize(cube_direction(vec2(texel.xy) + 0.5, texel.z, size));
    vec4 sum = vec4(0.0);
    float weights = 0.0;
    for (int face = 0; face < 6; face++) {
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                vec3 direction = cube_direction(vec2(x, y) + 0.5, face, side);
                // The cosine, times a solid angle that falls with the cube of the distance.
                float weight = max(dot(normal, direction), 0.0) / square(dot(direction, direction));
                sum += textureLod(source, direction, 0.0) * weight;
                weights += weight;
            }
        }
    }
    imageStore(cube, texel, sum / weights);
}
