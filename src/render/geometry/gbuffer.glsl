// A surface in 16 bytes. One wide target is one fetch, which is what costs on a CPU driver.
//   x  square root of the base colour, 10 bits each; 1 bit: is lit; 1 bit: is a point without a normal
//   y  normal, 12 + 12 bits; occlusion
//   z  roughness; metalness; geometric normal, 8 + 8 bits
//   w  emissive, as three 9-bit fractions of one 5-bit power of two
#ifndef GBUFFER_GLSL
#define GBUFFER_GLSL
#include "render/geometry/surface.glsl"
#include "render/shared/maths.glsl"

const uint GBUFFER_BARE_POINT = 1u << 31;

uint pack_shared_exponent(vec3 color) {
    color = clamp(color, 0.0, HALF_FLOAT_MAX);
    uint exponent = max(floatBitsToUint(max_of(color) * 1.002) >> 23, 111u) - 111u;
    uvec3 fractions = uvec3(color * uintBitsToFloat((151u - exponent) << 23) + 0.5);
    return fractions.r | fractions.g << 9 | fractions.b << 18 | exponent << 27;
}

vec3 unpack_shared_exponent(uint bits) {
    return vec3(ivec3(uvec3(bits, bits >> 9, bits >> 18) & 511u)) * uintBitsToFloat(((bits >> 27) + 103u) << 23);
}

// `zero` is the code for 0, which is exact, as are -1 and 1.
uvec2 pack_normal(vec3 normal, float zero) {
    return uvec2(octahedral_encode(normal) * zero + zero + 0.5);
}

vec3 unpack_normal(uvec2 codes, float zero) {
    return octahedral_decode(vec2(ivec2(codes)) / zero - 1.0);
}

uvec4 gbuffer_pack(surface s) {
    uvec3 color = uvec3(sqrt(s.base_color) * 1023.0 + 0.5),
          bytes = uvec3(vec3(s.occlusion, s.roughness, s.metallic) * 255.0 + 0.5);
    uvec2 normal = pack_normal(s.normal, 2047.0), geometric = pack_normal(s.geometric_normal, 127.0);
    return uvec4(color.r | color.g << 10 | color.b << 20 | uint(s.is_lit) << 30,
                 normal.x | normal.y << 12 | bytes.x << 24,
                 bytes.y | bytes.z << 8 | geometric.x << 16 | geometric.y << 24, pack_shared_exponent(s.emissive));
}

surface gbuffer_unpack(uvec4 bits) {
    vec3 root = vec3(ivec3(uvec3(bits.x, bits.x >> 10, bits.x >> 20) & 1023u)) / 1023.0;
    vec3 bytes = vec3(ivec3(uvec3(bits.y >> 24, bits.z, bits.z >> 8) & 255u)) / 255.0;
    surface s;
    s.base_color = root * root;
    s.alpha = 1.0;
    s.normal = unpack_normal(uvec2(bits.y, bits.y >> 12) & 4095u, 2047.0);
    s.geometric_normal = unpack_normal(uvec2(bits.z >> 16, bits.z >> 24) & 255u, 127.0);
    s.occlusion = bytes.x;
    s.roughness = bytes.y;
    s.metallic = bytes.z;
    s.emissive = unpack_shared_exponent(bits.w);
    s.is_lit = (bits.x & (1u << 30)) != 0;
    return s;
}

#endif
