#version 460
#include "render/bindings.h"
#include "render/environment/ambient.glsl"
#include "render/reflections/trace.glsl"
#include "render/shading/brdf.glsl"
#include "render/shadows/shadows.glsl"
#include "render/water/waves.glsl"
#include "render/weather/air.glsl"

layout(constant_id = CONSTANT_WATER_TRACES) const bool TRACES = false;
layout(constant_id = CONSTANT_WATER_RINGS) const bool RINGS = false;
layout(constant_id = CONSTANT_WATER_ICE) const bool ICE = false;

layout(binding = BINDING_WATER_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_WATER_BEHIND) uniform sampler2D behind;
layout(location = 0) in vec3 position_world;
layout(location = 0) out vec4 out_radiance;

const float WATER_IOR = 1.333, WATER_F0 = 0.02, BOTTOMLESS_M = 1e4;
const vec3 ICE_COLOR = vec3(0.5, 0.7, 0.8), FROST_COLOR = vec3(0.86, 0.89, 0.94);

// How far the opaque surface at a pixel lies below this point of the water.
float water_depth_at(vec2 pixel) {
    float depth = texelFetch(depth_image, ivec2(pixel), 0).r;
    return depth > 0.0
               ? position_world.y - world_from_view_position(view_position(floor(pixel) + 0.5, view_depth_m(depth))).y
               : BOTTOMLESS_M;
}

// Each cell of a grid is hit by one drop after another. The ring has died away before it reaches the cell's edge.
vec2 ring_slope(vec2 place, uint layer) {
    uvec2 cell = uvec2(ivec2(floor(place)));
    float beats = weather.time_s * 1.5 + random_shares(uvec3(cell, layer)).x, age = fract(beats);
    vec3 drop = random_shares(uvec3(cell, layer + 4u * uint(beats) + 4u));
    vec2 from_drop = fract(place) - 0.35 - 0.3 * drop.xy;
    float r = length(from_drop) + 1e-6, behind_front = (0.35 * age - r) * 9.0;
    float envelope = saturate(4.0 * behind_front) * saturate(1.0 - 0.55 * behind_front) * (1.0 - age);
    return from_drop / r * (sin(behind_front * 8.0) * envelope * step(drop.z, weather.rain));
}

vec2 surface_slope(vec2 offset_m, float footprint_m, float rained_on) {
    vec2 place = offset_m / water.ripple_tile_m, scroll = fract(weather.time_s * vec2(0.03125, 0.046875));
    // The first layer also distorts the second, so that neither is seen to slide.
    vec2 coarse = textureLod(weather_noise, 0.6 * place + scroll.x * vec2(1.0, 0.0), 0.0).rg - 0.5;
    vec2 fine = textureLod(weather_noise, place.yx - scroll.y + 0.04 * coarse, 0.0).gr - 0.5;
    float resolved = 1.0 / (1.0 + square(footprint_m * 30.0 / water.ripple_tile_m));
    vec2 slope = waves_at(offset_m, 2.0 * footprint_m).xy + (coarse + 0.7 * fine) * (water.ripples * resolved);
    if (RINGS)
        slope += (ring_slope(place * 7.0, 0) + ring_slope(place * 9.0 + 0.37, 1) + ring_slope(place * 5.3 + 0.71, 2)) *
                 (0.55 * rained_on * resolved);
    return slope;
}

// What lies under the surface, dimmed over the light's way down and back up (Beer and Lambert).
vec4 transmitted(vec3 normal, vec3 to_eye, float depth_m, vec3 diffuse_light) {
    vec3 down = refract(-to_eye, normal, 1.0 / WATER_IOR);
    float slant = 1.0 / max(abs(down.y), 0.2), reach_m = clamp(depth_m, 0.0, 2.0 * water.ripple_tile_m) * slant;
    vec3 bed_view =
        (frame.view_from_world * vec4(position_world + mix(-to_eye, down, water.refraction) * reach_m, 1.0)).xyz;
    // The shift fades towards the picture's edge, whose last row would otherwise be smeared over the bed.
    vec2 shift = screen_from_view(bed_view).xy - gl_FragCoord.xy,
         room = mix(gl_FragCoord.xy, frame.size_px - gl_FragCoord.xy, step(0.0, shift));
    vec2 pixel = gl_FragCoord.xy + clamp(shift, -0.5 * room, 0.5 * room);
    // What stands out of the water is not seen through it.
    float bent_depth_m = water_depth_at(pixel);
    pixel = bent_depth_m > 0.0 ? pixel : gl_FragCoord.xy;
    depth_m = bent_depth_m > 0.0 ? bent_depth_m : max(depth_m, 0.0);
    vec3 through = exp(-water.absorption_per_m * (depth_m * (1.0 + slant)));
    vec4 bed = textureLod(behind, pixel / frame.size_px, 0.0);
    return vec4(mix(water.color * diffuse_light, bed.rgb, through), mix(1.0, bed.a, max_of(through)));
}

vec3 mirrored(vec3 normal, vec3 to_eye, vec3 position_view, float roughness) {
    vec3 ray = reflect(-to_eye, normal);
    ray.y = abs(ray.y) * sign(to_eye.y);
    vec3 sky = ENVIRONMENT ? environment_specular(ray, roughness) : vec3(0.0);
    if (!TRACES)
        return sky;
    vec3 hit = trace_reflection(position_view, mat3(frame.view_from_world) * ray);
    return mix(sky, textureLod(behind, hit.xy / frame.size_px, 0.0).rgb, hit.z * saturate(1.5 - 3.0 * roughness));
}

float glint(vec3 normal, vec3 to_eye, vec3 to_light, float alpha) {
    vec3 halfway = safe_normalize(to_light + to_eye);
    float n_dot_l = saturate(dot(normal, to_light)), n_dot_v = clamp(dot(normal, to_eye), 1e-3, 1.0);
    return ggx_distribution(saturate(dot(normal, halfway)), alpha) * smith_visibility(n_dot_v, n_dot_l, alpha) *
           n_dot_l * mix(WATER_F0, 1.0, schlick_weight(saturate(dot(to_eye, halfway))));
}

// What a white matte surface would reflect, and the lights' highlights.
void gather_light(vec3 normal, vec3 to_eye, float eye_depth_m, float alpha, out vec3 diffuse, out vec3 glints) {
    const vec3 up = vec3(0.0, 1.0, 0.0);
    diffuse = ENVIRONMENT ? environment_diffuse(up) : vec3(0.0);
    glints = vec3(0.0);
    for (int sun = 0; sun < SUN_COUNT; sun++) {
        vec3 lux =
            grid.sun_lux[sun].rgb * sun_visibility(sun == 0, sun, position_world, up, eye_depth_m, gl_FragCoord.xy);
        diffuse += lux * (saturate(grid.to_sun_world[sun].y) / PI);
        glints += lux * glint(normal, to_eye, grid.to_sun_world[sun].xyz, alpha);
    }
    if (LOCAL_LIGHTS == 0)
        return;
    for (light_walk walk = walk_begin(gl_FragCoord.xy, eye_depth_m); walk_has_light(walk);) {
        uint index = walk_take_light(walk);
        vec3 to_light,
            lux = local_light_lux(index, position_world, to_light) * local_light_visibility(index, position_world, up);
        diffuse += lux * (saturate(to_light.y) / PI);
        glints += lux * glint(normal, to_eye, to_light, max(alpha, 0.02));
    }
}

void main() {
    vec2 offset_m = position_world.xz - water.center_world.xz;
    vec3 position_view = (frame.view_from_world * vec4(position_world, 1.0)).xyz,
         to_eye = direction_to_eye(gl_FragCoord.xy);
    float depth_m = water_depth_at(gl_FragCoord.xy) * sign(to_eye.y),
          in_weather = step(weather_reach(position_world), 1.0);
    float footprint_m = pixel_size_m(-position_view.z) * inversesqrt(max(abs(to_eye.y), 0.01));
    vec2 slope = surface_slope(offset_m, footprint_m, in_weather);

    // Ice grows from the shallows, and snow lies on it in patches.
    float frozen = 0.0, frost = 0.0, roughness = water.roughness;
    if (ICE) {
        vec4 noise = textureLod(weather_noise, offset_m * (0.6 / water.ripple_tile_m), 0.0);
        float cracks = textureLod(weather_noise, offset_m * (0.45 / water.ripple_tile_m) + 0.02 * noise.rg, 0.0).a;
        float deep = saturate(depth_m / (0.12 * water.ripple_tile_m));
        frozen = in_weather * saturate((weather.ice * 1.2 - 0.6 * deep - 0.5 * noise.b) * 14.0);
        frost = max(0.7 * square(saturate(1.0 - 14.0 * cracks)),
                    smoothstep(0.0, 0.6, weather.snow * 0.65 + 0.55 - 0.4 * deep - 1.3 * noise.b));
        slope = mix(slope, (noise.rg - 0.5) * 0.05, frozen);
        roughness = mix(roughness, mix(0.14, 0.7, frost), frozen);
    }

    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y)) * (to_eye.y < 0.0 ? -1.0 : 1.0), diffuse, glints;
    gather_light(normal, to_eye, -position_view.z, ggx_alpha(roughness), diffuse, glints);
    vec4 below = transmitted(normal, to_eye, to_eye.y < 0.0 ? 0.0 : depth_m, diffuse);
    below = mix(below, vec4(mix(ICE_COLOR, FROST_COLOR, frost) * diffuse, 1.0), frozen * mix(0.3, 1.0, frost));
    float fresnel = mix(WATER_F0, 1.0, schlick_weight(saturate(dot(normal, to_eye))) * (1.0 - roughness));
    vec4 surface =
        mix(below, vec4(mirrored(normal, to_eye, position_view, roughness), 1.0), fresnel) + vec4(glints, 0.0);
    float shore = saturate(abs(depth_m) / max(water.shore_m, 1e-9));
    out_radiance = min(mix(texelFetch(behind, ivec2(gl_FragCoord.xy), 0), surface, shore), HALF_FLOAT_MAX);
}
