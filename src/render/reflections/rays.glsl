// One reflected ray for each 2x2 pixels (Stachowiak, "Stochastic Screen-Space Reflections", SIGGRAPH 2015).
#include "render/bindings.h"
#include "render/geometry/gbuffer.glsl"
#include "render/reflections/rays.h"
#include "render/shading/brdf.glsl"
#include "render/shared/pixels.glsl"

layout(binding = BINDING_RAYS_GBUFFER) uniform usampler2D gbuffer;
layout(binding = BINDING_RAYS_DEPTH) uniform sampler2D depth_image;
layout(push_constant) uniform push_block {
    gpu_rays rays;
};

struct ray {
    vec4 light;      // The radiance that it found times the confidence, and the confidence.
    vec3 microfacet; // The normal that reflected it, in world space.
    float weight;    // Over the density with which that was chosen; 0 if there is no ray.
    float depth_m;   // Of its origin.
};

uvec4 pack_ray(ray r) {
    uvec3 codes = uvec3(vec3(octahedral_encode(r.microfacet) * 2047.0 + 2047.0, r.light.a * 255.0) + 0.5);
    return uvec4(packHalf2x16(r.light.rg), packHalf2x16(vec2(r.light.b, r.weight)),
                 codes.x | codes.y << 12 | codes.z << 24, floatBitsToUint(r.depth_m));
}

ray unpack_ray(uvec4 bits) {
    vec3 codes = vec3(ivec3(uvec3(bits.z, bits.z >> 12, bits.z >> 24) & 4095u));
    vec2 blue_and_weight = unpackHalf2x16(bits.y);
    return ray(vec4(unpackHalf2x16(bits.x), blue_and_weight.x, codes.z / 255.0),
               octahedral_decode(codes.xy / 2047.0 - 1.0), blue_and_weight.y, uintBitsToFloat(bits.w));
}

ivec2 traced_pixel_of(ivec2 texel) {
    return min(2 * texel + ivec2(rays.traced_pixel), ivec2(frame.size_px) - 1);
}

// The density by which rays are weighed. It is wider than a mirror's, for which no neighbour's ray would ever do.
float sharing_density(surface s, vec3 microfacet) {
    return ggx_distribution(saturate(dot(s.normal, microfacet)), max(ggx_alpha(s.roughness), 0.03));
}

// How much of a surface's reflection is traced.
float traced_share(surface s) {
    return s.is_lit ? saturate((rays.max_roughness - s.roughness) * 10.0 + 1.0) : 0.0;
}
