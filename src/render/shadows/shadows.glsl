// The share of each light that reaches a point.
#ifndef SHADOWS_GLSL
#define SHADOWS_GLSL
#include "render/lights/lights.glsl"
#include "render/shadows/cascades.h"

layout(constant_id = CONSTANT_SUN_SHADOWS) const bool SUN_SHADOWS = false;
layout(binding = BINDING_CASCADES) uniform cascade_block { gpu_cascades cascades; };
layout(binding = BINDING_SUN_SHADOWS) uniform sampler2DShadow sun_atlas;

// A tent over 3x3 texels from four bilinear comparisons.
float filtered_shadow(sampler2DShadow map, vec2 texel, float depth, vec2 uv_per_texel) {
    float sum = 0.0;
    for (int i = 0; i < 4; i++)
        sum += textureLod(map, vec3((texel + vec2(i & 1, i >> 1) - 0.5) * uv_per_texel, depth), 0.0);
    return sum / 4.0;
}

float sun_visibility(int sun, vec3 position_world, vec3 geometric_normal, float depth_m) {
    if (!SUN_SHADOWS)
        return 1.0;
    vec4 cascade = depth_m < cascades.split_m.x ? cascades.suns[sun].cascades[0] : depth_m < cascades.split_m.y ? cascades.suns[sun].cascades[1] : cascades.suns[sun].cascades[2];
    // Along the normal by as much as the filter's reach dips under a tilted surface, and a coarser mesh may stray.
    float tilt = sqrt(saturate(1.0 - square(dot(geometric_normal, grid.to_sun_world[sun].xyz))));
    vec4 lifted = vec4(position_world + geometric_normal * (cascade.w * (0.6 + 0.9 * tilt)), 1.0);
    vec3 in_light = vec3(dot(cascades.suns[sun].light_from_world[0], lifted), dot(cascades.suns[sun].light_from_world[1], lifted), dot(cascades.suns[sun].light_from_world[2], lifted));
    return filtered_shadow(sun_atlas, in_light.xy * cascade.z + cascade.xy, max(in_light.z, 0.0), cascades.uv_per_texel);
}

float local_light_visibility(uint index, vec3 position_world, vec3 geometric_normal) {
    return 1.0;
}

#endif
