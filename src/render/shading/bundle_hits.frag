#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
// Adds a hit to its ray's list. Lighting it waits for bundle_light.frag, since most triangles here are under a pixel.
#include "render/bindings.h"
#include "render/geometry/material.glsl"
#include "render/shading/bundle_hit.glsl"

layout(binding = BINDING_NEW_BUNDLES) uniform new_group_block {
    gpu_bundle_group new_group;
};
// All draws of the pass share the buffer through atomics. As a descriptor, validation would take that for a hazard.
layout(buffer_reference, std430, buffer_reference_align = 16) writeonly buffer hit_array {
    uvec4 at[];
};
layout(buffer_reference, std430, buffer_reference_align = 4) buffer word_array {
    uint at[];
};
layout(push_constant) uniform push_block {
    layout(offset = 64) uvec2 new_hits;
};

void main() {
    surface s = material_surface();
    float clear = material_transmission() * (1.0 - s.metallic);
    float coverage = HAS(MATERIAL_BLENDED)                                     ? s.alpha
                     : HAS(MATERIAL_MASKED) && s.alpha < material.alpha_cutoff ? 0.0
                                                                               : 1.0;
    // Each of a volume's two faces absorbs for half of it.
    vec3 tint = HAS(MATERIAL_VOLUME) ? sqrt(s.base_color) * exp(-0.5 * material.thickness * material.absorption_per_m)
                                     : s.base_color;
    vec3 transmittance = mix(vec3(1.0), tint * (0.92 * clear), coverage);
    bool is_clear = HAS(MATERIAL_BLENDED | MATERIAL_TRANSMISSION) && max_of(transmittance) > 0.05;
    // What shines through lights/patches.c must not shine twice.
    if (!HAS_TEXTURE(SLOT_EMISSIVE) && !HAS(MATERIAL_MASKED | MATERIAL_BLENDED))
        s.emissive *= step(max_of(material.emissive), new_group.least_patch_nits);
    // Every surface scatters as if it were matte.
    vec3 albedo = mix(s.base_color, vec3(1.0), 0.04 * (1.0 - s.metallic));
    if (coverage == 0.0 || gl_HelperInvocation)
        return;

    uvec2 pixel = uvec2(gl_FragCoord.xy);
    uint bundle = uint(gl_FragCoord.x / float(new_group.size));
    uint row = head_word(GROUP_BUNDLES, uvec2(0), new_group.size) / 4u + atomicAdd(word_array(new_hits).at[0], 1u);
    if (row >= new_group.capacity)
        return;
    uint next = atomicExchange(
        word_array(new_hits).at[head_word(bundle, uvec2(pixel.x - bundle * new_group.size, pixel.y), new_group.size)],
        row);
    hit_array(new_hits).at[row] =
        uvec4(next | (is_clear ? IS_CLEAR : 0u),
              floatBitsToUint(dot(vertex.position_world, new_group.bundles[bundle].direction)),
              is_clear ? packUnorm4x8(vec4(transmittance, 0.0))
                       : pack_hit_surface(albedo, s.geometric_normal, gradient_noise(gl_FragCoord.yx)),
              pack_shared_exponent(s.emissive));
}
