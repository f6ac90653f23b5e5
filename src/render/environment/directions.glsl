#ifndef DIRECTIONS_GLSL
#define DIRECTIONS_GLSL
#include "render/shared/maths.glsl"

// Not of unit length. `position` is in texels; the faces are in Vulkan's order.
vec3 cube_direction(vec2 position, uint face, float size) {
    vec2 p = position / size * 2.0 - 1.0;
    float side = (face & 1) == 0 ? 1.0 : -1.0;
    return face < 2   ? vec3(side, -p.y, -side * p.x)
           : face < 4 ? vec3(p.x, side, side * p.y)
                      : vec3(side * p.x, -p.y, side);
}

vec2 panorama_uv(vec3 direction) {
    return vec2(0.5 + atan(direction.z, direction.x + 1e-20) / (2.0 * PI),
                atan(length(direction.xz), direction.y) / PI);
}

// The specular cube's mips are spaced more closely where the surface is smooth. Both run from 0 to 1.
float mip_share_of_roughness(float roughness) {
    return roughness * (2.0 - roughness);
}
float roughness_of_mip_share(float share) {
    return 1.0 - sqrt(saturate(1.0 - share));
}

#endif
