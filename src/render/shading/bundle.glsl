// Reading a group of bundles whose hits have been lit.
#include "render/bindings.h"
#include "render/environment/ambient.glsl"
#include "render/shading/bundle_hit.glsl"

layout(constant_id = CONSTANT_DEVICE_SKY) const bool DEVICE_SKY = false;
layout(binding = BINDING_BUNDLES) uniform group_block {
    gpu_bundle_group group;
};
layout(binding = BINDING_HITS, std430) readonly buffer hit_block {
    uvec4 hits[];
};
layout(binding = BINDING_HIT_WORDS, std430) readonly buffer word_block {
    uint words[];
};

struct arrival {
    vec3 open_lux;      // From the environment, if nothing were in the way.
    vec3 transmittance; // Of that.
    vec3 surface_lux;
};

// What reaches a surface along a bundle's direction (`sense` 1) or its opposite (-1), before the cosine.
arrival trace(uint index, float sense, vec3 position_world, vec3 geometric_normal) {
    vec3 toward = group.bundles[index].direction * sense;
    // Lifted by as much as the nearest ray may dip under the surface, and a coarser mesh may stray.
    float tilt = sqrt(saturate(1.0 - square(dot(geometric_normal, toward))));
    vec4 start = vec4(position_world + geometric_normal * (group.bundles[index].spacing_m * (0.3 + 0.6 * tilt)), 1.0);
    uvec2 ray = uvec2(clamp(
        vec2(dot(group.bundles[index].ray_from_world[0], start), dot(group.bundles[index].ray_from_world[1], start)),
        0.0, float(group.size - 1u)));
    float start_m = dot(start.xyz, toward), nearest_m = 3e38;
    uint row = words[head_word(index, ray, group.size)], radiance = 0u;
    vec3 transmittance = vec3(1.0);
    if (row != 0u) {
        for (;;) {
            uvec4 hit = hits[row];
            float along_m = uintBitsToFloat(hit.y) * sense;
            if (along_m > start_m && hit.x >= IS_CLEAR)
                transmittance *= unpackUnorm4x8(hit.z).rgb;
            // The list's order is the device's, so it must not choose between surfaces that coincide.
            uint offered = sense > 0.0 ? hit.w : hit.z;
            if (along_m > start_m && hit.x < IS_CLEAR &&
                (along_m < nearest_m || along_m == nearest_m && offered > radiance)) {
                nearest_m = along_m;
                radiance = offered;
            }
            row = hit.x & ~IS_CLEAR;
            if (row == 0u)
                break;
        }
    }
    float solid_angle = group.bundles[index].solid_angle;
    return arrival(DEVICE_SKY    ? environment_specular(toward, 0.3) * solid_angle
                   : sense > 0.0 ? group.bundles[index].lux_ahead
                                 : group.bundles[index].lux_behind,
                   nearest_m < 3e38 ? vec3(0.0) : transmittance, unpack_shared_exponent(radiance) * solid_angle);
}
