#version 460
#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
// Adds a hit to its ray's list. Each is lit along one bundle of the group before, which carries that group's bounces
// on (Szirmay-Kalos, "Stochastic Iteration for Non-diffuse Global Illumination", 1999).
#include "render/geometry/material.glsl"
#include "render/shading/bundle.glsl"
#include "render/shadows/shadows.glsl"
#include "render/shared/opaque.glsl"

layout(binding = BINDING_NEW_BUNDLES) uniform new_group_block { gpu_bundle_group new_group; };
// All draws of the pass share the buffer through atomics. As a descriptor, validation would take that for a hazard.
layout(buffer_reference, std430, buffer_reference_align = 16) writeonly buffer hit_array { uvec4 at[]; };
layout(buffer_reference, std430, buffer_reference_align = 4) buffer word_array { uint at[]; };
layout(push_constant) uniform push_block { layout(offset = 64) uvec2 new_hits; };

// Lux on the side of the normal, and on the other.
vec3 front_lux = vec3(0.0), back_lux = vec3(0.0);

void add_light(vec3 lux, float cosine) {
    front_lux += lux * max(cosine, 0.0);
    back_lux += lux * max(-cosine, 0.0);
}

void add_punctual_lights(vec3 normal) {
    for (int sun = 0; sun < SUN_COUNT; sun++) {
        float cosine = dot(normal, grid.to_sun_world[sun].xyz);
        // Only the last cascade reaches far outside the view.
        add_light(grid.sun_lux[sun].rgb * sun_visibility(sun, vertex.position_world, cosine < 0.0 ? -normal : normal, opaque(1e30)), cosine);
    }
    for (uint i = 0; LOCAL_LIGHTS != 0 && i < opaque(grid.light_count); i++) {
        vec3 to_light, lux = local_light_lux(i, vertex.position_world, to_light);
        float cosine = dot(normal, to_light);
        add_light(lux * local_light_visibility(i, vertex.position_world, cosine < 0.0 ? -normal : normal), cosine);
    }
}

// Traces one bundle for the whole group, chosen by how much it is likely to bring to that side.
void add_group(float random, vec3 normal, float side) {
    float total = 0.0, weight = 1.0, cosine = 0.0;
    uint chosen = 0u;
    [[unroll]] for (uint i = 0u; i < GROUP_BUNDLES; i++) {
        float c = dot(normal, group.bundles[i].direction) * side;
        float w = abs(c) * (c < 0.0 ? group.bundles[i].importance.y : group.bundles[i].importance.x) + 1e-12;
        total += w;
        // One number serves every choice, stretched back to [0, 1) after each.
        bool takes = random * total < w;
        random = min(takes ? random * total / w : (random * total - w) / (total - w), 0.999999);
        chosen = takes ? i : chosen;
        weight = takes ? w : weight;
        cosine = takes ? c : cosine;
    }
    arrival a = trace(chosen, cosine < 0.0 ? -1.0 : 1.0, vertex.position_world, normal * side);
    add_light((a.open_lux * a.transmittance + a.surface_lux) * (group.total / float(GROUP_BUNDLES) * total / weight), abs(cosine) * side);
}

void main() {
    surface s = material_surface();
    float clear = material_transmission() * (1.0 - s.metallic);
    float coverage = HAS(MATERIAL_BLENDED) ? s.alpha : HAS(MATERIAL_MASKED) && s.alpha < material.alpha_cutoff ? 0.0 : 1.0;
    // Each of a volume's two faces absorbs for half of it.
    vec3 tint = HAS(MATERIAL_VOLUME) ? sqrt(s.base_color) * exp(-0.5 * material.thickness * material.absorption_per_m) : s.base_color;
    vec3 transmittance = mix(vec3(1.0), tint * (0.92 * clear), coverage);

    uvec2 pixel = uvec2(gl_FragCoord.xy);
    uint bundle = pixel.x / new_group.size;
    add_punctual_lights(s.geometric_normal);
    float random = gradient_noise(gl_FragCoord.xy + new_group.shift);
    add_group(random, s.geometric_normal, 1.0);
    add_group(random, s.geometric_normal, -1.0);
    // What shines through lights/patches.c must not shine twice.
    if (!HAS_TEXTURE(SLOT_EMISSIVE) && !HAS(MATERIAL_MASKED | MATERIAL_BLENDED))
        s.emissive *= step(max_of(material.emissive), new_group.least_patch_nits);
    // Every surface scatters as if it were matte.
    vec3 albedo = mix(s.base_color, vec3(1.0), 0.04 * (1.0 - s.metallic)) / PI;
    bool is_clear = HAS(MATERIAL_BLENDED | MATERIAL_TRANSMISSION) && max_of(transmittance) > 0.05;
    if (coverage == 0.0 || gl_HelperInvocation)
        return;
    uint row = head_word(GROUP_BUNDLES, uvec2(0), new_group.size) / 4u + atomicAdd(word_array(new_hits).at[0], 1u);
    if (row >= new_group.capacity)
        return;
    uint next = atomicExchange(word_array(new_hits).at[head_word(bundle, uvec2(pixel.x - bundle * new_group.size, pixel.y), new_group.size)], row);
    hit_array(new_hits).at[row] = uvec4(next | (is_clear ? IS_CLEAR : 0u), floatBitsToUint(dot(vertex.position_world, new_group.bundles[bundle].direction)),
                          is_clear ? packUnorm4x8(vec4(transmittance, 0.0)) : pack_shared_exponent(s.emissive + albedo * front_lux),
                          pack_shared_exponent(s.emissive + albedo * back_lux));
}
