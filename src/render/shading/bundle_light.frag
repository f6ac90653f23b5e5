#version 460
#extension GL_EXT_control_flow_attributes : require
// Lights the hits of one ray. Each is lit along one bundle of the group before, which carries that group's bounces on
// (Szirmay-Kalos, "Stochastic Iteration for Non-diffuse Global Illumination", 1999).
#include "render/bindings.h"
#include "render/shading/bundle.glsl"
#include "render/shadows/shadows.glsl"
#include "render/shared/opaque.glsl"

layout(early_fragment_tests) in;
layout(binding = BINDING_NEW_BUNDLES) uniform new_group_block {
    gpu_bundle_group new_group;
};
layout(binding = BINDING_NEW_HITS, std430) buffer new_hit_block {
    uvec4 new_hits[];
};

const uint MOST_LAMPS_A_HIT = 3;

// Lux on the side of the normal, and on the other.
vec3 front_lux, back_lux;

void add_light(vec3 lux, float cosine) {
    front_lux += lux * max(cosine, 0.0);
    back_lux += lux * max(-cosine, 0.0);
}

void add_punctual_lights(float random, vec3 position_world, vec3 normal) {
    for (int sun = 0; sun < SUN_COUNT; sun++) {
        float cosine = dot(normal, grid.to_sun_world[sun].xyz);
        // Only the last cascade reaches far outside the view.
        add_light(grid.sun_lux[sun].rgb *
                      sun_visibility(sun, position_world, cosine < 0.0 ? -normal : normal, opaque(1e30)),
                  cosine);
    }
    if (LOCAL_LIGHTS == 0)
        return;
    // Of many lamps, a few that are evenly spaced stand for all.
    uint stride = (opaque(grid.light_count) + MOST_LAMPS_A_HIT - 1) / MOST_LAMPS_A_HIT;
    for (uint i = min(uint(random * float(stride)), stride - 1);;) {
        vec3 to_light, lux = local_light_lux(i, position_world, to_light) * float(stride);
        float cosine = dot(normal, to_light);
        add_light(lux * local_light_visibility(i, position_world, cosine < 0.0 ? -normal : normal), cosine);
        i += stride;
        if (i >= grid.light_count)
            break;
    }
}

// Traces one bundle for the whole group, chosen by how much it is likely to bring to that side.
void add_group(float random, vec3 position_world, vec3 normal, float side) {
    float total = 0.0, cosines[GROUP_BUNDLES], weights[GROUP_BUNDLES];
    [[unroll]] for (uint i = 0u; i < GROUP_BUNDLES; i++) {
        vec2 importance = group.bundles[i].importance.xy;
        cosines[i] = dot(normal, group.bundles[i].direction) * side;
        weights[i] = abs(cosines[i]) * (cosines[i] < 0.0 ? importance.y : importance.x) + 1e-12;
        total += weights[i];
    }
    float left = random * total, weight = 1.0, cosine = 0.0;
    uint chosen = 0u;
    [[unroll]] for (uint i = 0u; i < GROUP_BUNDLES; i++) {
        bool reaches = left >= 0.0;
        chosen = reaches ? i : chosen;
        weight = mix(weight, weights[i], reaches);
        cosine = mix(cosine, cosines[i], reaches);
        left -= weights[i];
    }
    arrival a = trace(chosen, cosine < 0.0 ? -1.0 : 1.0, position_world, normal * side);
    add_light((a.open_lux * a.transmittance + a.surface_lux) * (group.total / float(GROUP_BUNDLES) * total / weight),
              abs(cosine) * side);
}

void main() {
    uvec3 ray = uvec3(gl_FragCoord.xy, gl_FragCoord.x / float(new_group.size));
    ray.x -= ray.z * new_group.size;
    uint word = head_word(ray.z, ray.xy, new_group.size), row = new_hits[word / 4u][word % 4u];
    if (row == 0u || gl_HelperInvocation)
        return;
    vec4 across = new_group.bundles[ray.z].ray_from_world[0], down = new_group.bundles[ray.z].ray_from_world[1];
    vec3 origin = (across.xyz * (float(ray.x) + 0.5 - across.w) + down.xyz * (float(ray.y) + 0.5 - down.w)) *
                  square(new_group.bundles[ray.z].spacing_m);
    vec3 direction = new_group.bundles[ray.z].direction;
    float random = gradient_noise(gl_FragCoord.xy + new_group.shift);
    for (;;) {
        uvec4 hit = new_hits[row];
        vec3 position_world = origin + direction * uintBitsToFloat(hit.y), normal = hit_normal(hit.z);
        front_lux = back_lux = vec3(0.0);
        add_punctual_lights(fract(7.0 * random), position_world, normal);
        add_group(random, position_world, normal, 1.0);
        add_group(random, position_world, normal, -1.0);
        vec3 emitted = unpack_shared_exponent(hit.w), albedo = hit_albedo(hit.z) / PI;
        if (hit.x < IS_CLEAR)
            new_hits[row].zw = uvec2(pack_shared_exponent(emitted + albedo * front_lux),
                                     pack_shared_exponent(emitted + albedo * back_lux));
        row = hit.x & ~IS_CLEAR;
        if (row == 0u)
            break;
    }
}
