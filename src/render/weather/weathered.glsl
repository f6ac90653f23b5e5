// What rain and snow do to a material's surface.
#include "render/bindings.h"
#include "render/weather/air.glsl"

layout(constant_id = CONSTANT_WEATHERED) const bool WEATHERED = false;

const vec3 SNOW_COLOR = vec3(0.86, 0.89, 0.94);

// 1 under the open sky and 0 under cover. The step along the normal keeps a slope or a wall from covering itself.
float openness(vec3 position_world, vec3 normal, vec2 scatter) {
    vec3 lifted = position_world + (2.0 * normal + vec3(scatter.x, 0.0, scatter.y)) * weather.cover_texel_m;
    vec2 texel = cover_texel(lifted.xz) - 0.5, corner = floor(texel), f = texel - corner;
    vec4 heights =
        weather.cover_corner.y + textureGather(cover_map, (corner + 1.0) / COVER_SIDE) * weather.cover_height_m;
    vec4 open = saturate(1.5 - (heights - lifted.y) / (5.0 * weather.cover_texel_m));
    return mix(mix(open.w, open.z, f.x), mix(open.x, open.y, f.x), f.y);
}

void weather_surface(inout surface s, vec3 position_world) {
    if (!WEATHERED)
        return;
    vec4 noise =
        textureLod(weather_noise, cover_texel(position_world.xz + 0.3 * position_world.y) * (3.0 / COVER_SIDE), 0.0);
    float reached = material.weathering * saturate((1.0 - weather_reach(position_world)) * 200.0) *
                    openness(position_world, s.geometric_normal, (noise.rg - 0.5) * 6.0);

    // Water in the pores darkens and deepens a rough dielectric's colour; a film on top glosses anything.
    float wet = reached * saturate(weather.wetness * 1.5 - noise.b * 0.7 * (1.0 - weather.wetness));
    float porosity = s.roughness * (1.0 - s.metallic);
    float film = wet * saturate(weather.wetness * (0.45 + 0.5 * square(s.geometric_normal.y)) + (0.5 - noise.b));
    s.base_color *= mix(vec3(1.0), 0.36 + 0.36 * s.base_color, wet * porosity);
    s.roughness = mix(s.roughness, min(s.roughness, 0.18), film);

    // Snow takes level ground first and leaves it last.
    float facing_up = mix(s.geometric_normal.y, s.normal.y, 0.5);
    float depth = reached * weather.snow * 1.25 - (1.0 - facing_up) * 1.15 - noise.b * 0.55;
    float snow = smoothstep(0.0, 0.22, depth);
    vec3 drift = normalize(s.geometric_normal + vec3(noise.r - 0.5, 0.0, noise.g - 0.5) * 0.3);
    s.base_color = mix(s.base_color, SNOW_COLOR, snow);
    s.normal = safe_normalize(mix(s.normal, drift, saturate(depth * 1.3) * 0.85));
    s.roughness = mix(s.roughness, 0.7, snow);
    s.metallic *= 1.0 - snow;
    s.emissive *= 1.0 - snow;
}
