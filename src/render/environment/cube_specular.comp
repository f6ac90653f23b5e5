#version 460
// Convolves with GGX, seen head on. Each sample reads the mip whose texels match its share of the lobe
// (Krivanek and Colbert, "Real-time Shading with Filtered Importance Sampling", 2008).
#include "render/bindings.h"
#include "render/environment/directions.glsl"
#include "render/shading/brdf.glsl"
#include "render/shared/opaque.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_PREFILTER_SOURCE) uniform samplerCube source;
layout(binding = BINDING_PREFILTER_TARGET, rgba16f) uniform writeonly imageCube cube;
layout(push_constant) uniform push_block {
    float mip_share;
    uint sample_count;
};

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    int size = imageSize(cube).x;
    if (max(texel.x, texel.y) >= size)
        return;
    mat3 around = basis_around(normalize(cube_direction(vec2(texel.xy) + 0.5, texel.z, size)));
    float alpha = square(roughness_of_mip_share(mip_share));
    float texel_solid_angle = 4.0 * PI / (6.0 * square(textureSize(source, 0).x));
    vec4 sum = vec4(0.0);
    float weights = 0.0;
    for (uint i = 0; i < opaque(sample_count); i++) {
        vec3 halfway = ggx_sample(hammersley(i, sample_count), alpha),
             to_light = reflect(vec3(0.0, 0.0, -1.0), halfway);
        float solid_angle = 4.0 / (ggx_distribution(halfway.z, alpha) * float(sample_count));
        float mip = 0.5 * log2(solid_angle / texel_solid_angle) + 0.5;
        sum += textureLod(source, around * to_light, mip) * max(to_light.z, 0.0);
        weights += max(to_light.z, 0.0);
    }
    imageStore(cube, texel, sum / weights);
}
