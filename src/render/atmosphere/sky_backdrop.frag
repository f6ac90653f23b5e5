#version 460
#include "render/atmosphere/sky.glsl"
#include "render/bindings.h"
#include "render/shared/frame.glsl"

layout(constant_id = CONSTANT_SKY_NIGHT) const bool NIGHT = false;
layout(location = 0) out vec4 out_radiance;

// Both are drawn several times their true size, as painters do.
const float SUN_RADIUS = 0.018, MOON_RADIUS = 0.026;

// One star in each cell of a grid on a cube. None is drawn smaller than a pixel, so that none twinkles by aliasing.
vec3 stars(vec3 direction) {
    const float cells = 70.0;
    float c = cos(sky.star_turn_rad), s = sin(sky.star_turn_rad);
    vec3 turned = vec3(c * direction.x - s * direction.y, s * direction.x + c * direction.y, direction.z);
    vec3 size = abs(turned);
    vec3 on_cube = size.x == max_of(size) ? turned.yzx : size.y == max_of(size) ? turned.zxy : turned;
    vec2 at = on_cube.xy / abs(on_cube.z) * cells + cells;
    uint bits = (uint(at.x) + 211u * uint(at.y) + (on_cube.z > 0.0 ? 77777u : 1u)) * 0x9e3779b1u;
    bits = (bits ^ bits >> 15) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    vec4 random = unpackUnorm4x8(bits ^ bits >> 16);
    vec2 off = (fract(at) - 0.2 - 0.6 * random.xy) / cells * abs(on_cube.z);
    float width = clamp(0.6 * sky.pixel_rad, 0.0006, 0.0016),
          galaxy = exp2(-22.0 * square(dot(turned, vec3(0.62, 0.5, 0.6))));
    float brightness =
        (2.2 * pow(random.z, 36.0) + (0.05 + 0.2 * galaxy) * pow(random.z, 4.0)) * min(0.001 / width, 1.0);
    return mix(vec3(1.0, 0.8, 0.6), vec3(0.65, 0.8, 1.0), random.w) * brightness * exp(-dot(off, off) / square(width)) +
           vec3(0.008, 0.008, 0.014) * galaxy;
}

vec3 night_sky(vec3 direction) {
    vec3 off = (direction - sky.to_moon) / MOON_RADIUS;
    float across = length(off), disc = smoothstep(0.0, sky.pixel_rad / MOON_RADIUS, 1.0 - across);
    vec3 normal = off - sky.to_moon * sqrt(saturate(1.0 - across * across));
    float seas = smoothstep(0.35, 0.6, textureLod(sky_noise, 0.13 * (off.xy + off.zz), 0.0).g);
    vec3 face = vec3(1.0, 0.97, 0.9) * (0.7 + 0.6 * seas) * (0.02 + smoothstep(0.0, 0.35, dot(normal, sky.to_sun)));
    vec3 glow = vec3(0.1, 0.14, 0.22) / (1.0 + 0.25 * across * across);
    return mix(stars(direction) * sky.stars + glow * sky.moon, face * sky.moon, disc);
}

void main() {
    vec3 world = -direction_to_eye(gl_FragCoord.xy);
    vec3 direction = vec3(sky.rotation.x * world.x - sky.rotation.y * world.z, world.y,
                          sky.rotation.y * world.x + sky.rotation.x * world.z);
    direction = dipped(direction);
    vec3 bodies = 6.0 * sky.sun_lux *
                  (1.0 - smoothstep(0.8 * SUN_RADIUS, SUN_RADIUS + sky.pixel_rad, distance(direction, sky.to_sun)));
    if (NIGHT)
        bodies += night_sky(direction);
    out_radiance = vec4(min(sky_radiance(direction, bodies, sky.pixel_rad), HALF_FLOAT_MAX), 1.0);
}
