// A hit is: the row of the next, with IS_CLEAR; its distance along the direction; and two words. If it is clear, the
// first is its transmittance. Otherwise they are at first its surface and what it emits, and once it has been lit, the
// radiance that it sends along the direction and against it.
#include "render/geometry/gbuffer.glsl"
#include "render/shading/bundle.h"

const uint IS_CLEAR = 1u << 31;

uint head_word(uint bundle, uvec2 ray, uint size) {
    return 4u + (bundle * size + ray.y) * size + ray.x;
}

// `dither`, in [0, 1), keeps the mean of many hits exact.
uint pack_hit_surface(vec3 albedo, vec3 normal, float dither) {
    uvec3 codes = uvec3(min(sqrt(albedo) * 63.0 + dither, 63.0));
    uvec2 facing = pack_normal(normal, 63.0);
    return codes.r | codes.g << 6 | codes.b << 12 | facing.x << 18 | facing.y << 25;
}

vec3 hit_albedo(uint bits) {
    vec3 root = vec3(ivec3(uvec3(bits, bits >> 6, bits >> 12) & 63u)) / 63.0;
    return root * root;
}

vec3 hit_normal(uint bits) {
    return unpack_normal(uvec2(bits >> 18, bits >> 25) & 127u, 63.0);
}
