#ifndef AIR_GLSL
#define AIR_GLSL
#include "render/bindings.h"
#include "render/shared/maths.glsl"
#include "render/weather/air.h"

layout(binding = BINDING_WEATHER) uniform weather_block {
    gpu_weather weather;
};
layout(binding = BINDING_COVER) uniform sampler2D cover_map;
// Tiles: the slope of a cloudy field in red and green, the field in blue, and in alpha the distance from cracks.
layout(binding = BINDING_WEATHER_NOISE) uniform sampler2D weather_noise;

// 0 in the middle of the weather's sphere and 1 on it.
float weather_reach(vec3 position_world) {
    return length((position_world - weather.center_world) * weather.inverse_radius);
}

vec2 cover_texel(vec2 xz) {
    return (xz - weather.cover_corner.xz) / weather.cover_texel_m;
}

// The height of the topmost opaque surface; far below where there is none.
float cover_height(vec2 xz) {
    ivec2 texel = ivec2(floor(cover_texel(xz))), inside = clamp(texel, 0, COVER_SIDE - 1);
    float depth = texelFetch(cover_map, inside, 0).r;
    return depth > 0.0 && texel == inside ? weather.cover_corner.y + depth * weather.cover_height_m : -1e12;
}

// Three even numbers in [0, 1) (the pcg3d of Jarzynski and Olano, JCGT 2020).
vec3 random_shares(uvec3 v) {
    v = v * 1664525u + 1013904223u;
    v.x += v.y * v.z, v.y += v.z * v.x, v.z += v.x * v.y;
    v ^= v >> 16;
    v.x += v.y * v.z, v.y += v.z * v.x, v.z += v.x * v.y;
    return vec3(v >> 8) / 16777216.0;
}

#endif
