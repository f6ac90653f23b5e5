// The share of each light that reaches a point.
#ifndef SHADOWS_GLSL
#define SHADOWS_GLSL
#include "render/bindings.h"
#include "render/lights/lights.glsl"
#include "render/shadows/filter.glsl"

layout(binding = BINDING_SUN_ATLAS) uniform texture2D sun_atlas;
layout(binding = BINDING_LAMP_ATLAS) uniform texture2D lamp_atlas;

// Metres along the normal: as much as the filter's reach dips under a tilted surface, and a coarser mesh may stray, be
// it the map's or the camera's.
float shadow_lift_m(vec3 position_world, float n_dot_l, float texel_m) {
    float stray_m = shadows.stray_m.x + shadows.stray_m.y * distance(position_world, shadows.eye_world);
    return max(0.6 * texel_m, stray_m) + 0.9 * texel_m * sqrt(saturate(1.0 - square(n_dot_l)));
}

int cascade_at(float depth_m) {
    return depth_m < shadows.split_m.x ? 0 : depth_m < shadows.split_m.y ? 1 : 2;
}

float sun_visibility(bool is_first, int sun, vec3 position_world, vec3 geometric_normal, float depth_m, vec2 pixel) {
    if ((SHADOWS & SHADOWS_OF_SUNS) == 0)
        return 1.0;
    int index = cascade_at(depth_m);
    vec4 cascade = index == 0   ? shadows.suns[sun].cascades[0]
                   : index == 1 ? shadows.suns[sun].cascades[1]
                                : shadows.suns[sun].cascades[2];
    mat3x4 rows = mat3x4(shadows.suns[sun].light_from_world[0], shadows.suns[sun].light_from_world[1],
                         shadows.suns[sun].light_from_world[2]);
    float n_dot_l = dot(geometric_normal, grid.to_sun_world[sun].xyz), depth_per_m = length(rows[2].xyz);
    vec3 in_light =
        vec4(position_world + geometric_normal * shadow_lift_m(position_world, n_dot_l, cascade.w), 1.0) * rows;
    receiver r;
    r.texel = in_light.xy * cascade.z + cascade.xy;
    r.depth = max(in_light.z, 0.0);
    r.slope = (vec4(geometric_normal, 0.0) * rows).xy * (-cascade.w * depth_per_m / max(n_dot_l, 0.05));
    r.first = vec2(index, sun) * shadows.cascade_side;
    r.last = r.first + shadows.cascade_side;
    r.spread = grid.to_sun_world[sun].w * cascade.z / depth_per_m;
    r.greatest_gap = 1.0 - r.depth;
    if (is_first && (SUNS & SUNS_WIDE) != 0)
        return wide_shadow(sun_atlas, r, pixel);
    return (SHADOWS & SHADOWS_SOFT) != 0 ? soft_shadow(sun_atlas, r) : hard_shadow(sun_atlas, r);
}

// For what has no pixel of its own.
float sun_visibility(int sun, vec3 position_world, vec3 geometric_normal, float depth_m) {
    return sun_visibility(sun == 0, sun, position_world, geometric_normal, depth_m, vec2(0.0));
}

vec3 turned_by(vec4 quaternion, vec3 v) {
    return v + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, v) + quaternion.w * v);
}

// Right, down and forward for the cube's face along `axis`; a spot looks along -Z with +Y up.
vec3 in_lamp_view(vec3 v, bool is_spot, int axis, float side) {
    vec3 cycled = axis == 0 ? v : axis == 1 ? v.yzx : v.zxy;
    return is_spot ? vec3(v.x, -v.y, -v.z) : vec3(side * cycled.z, -cycled.y, side * cycled.x);
}

float cube_focal() {
    return 0.5 * shadows.tile_side - float(SHADOW_MARGIN_TEXELS);
}

float local_light_visibility(uint index, vec3 position_world, vec3 geometric_normal) {
    gpu_light light = light_at(index);
    uint block = (SHADOWS & SHADOWS_OF_LAMPS) != 0 ? light.shadow : 0;
    if ((SHADOWS & SHADOWS_OF_LAMPS) == 0 || block == 0)
        return 1.0;
    gpu_lamp_shadow lamp = shadows.lamps[block - 1];
    vec3 point = position_world - light.position_world, normal = geometric_normal;
    bool is_spot = (LOCAL_LIGHTS & LOCAL_LIGHTS_SPOTS) != 0 && lamp.spot_focal > 0.0;
    if ((LOCAL_LIGHTS & LOCAL_LIGHTS_SPOTS) != 0) {
        point = turned_by(lamp.rotation, point);
        normal = turned_by(lamp.rotation, normal);
    }
    float focal = is_spot ? lamp.spot_focal : cube_focal();
    float n_dot_l = -dot(normal, safe_normalize(point));
    point += normal * shadow_lift_m(position_world, n_dot_l, max_of(abs(point)) / focal);
    vec3 size = abs(point);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    float side = (axis == 0 ? point.x : axis == 1 ? point.y : point.z) < 0.0 ? -1.0 : 1.0;
    point = in_lamp_view(point, is_spot, axis, side);
    normal = in_lamp_view(normal, is_spot, axis, side);

    // As vtr_view_projection has it, with the far plane a range beyond the near one.
    float far_term = lamp.near_m * sqrt(light.inverse_range_squared), depth_m_product = lamp.near_m * (1.0 + far_term);
    float per_m = 1.0 / max(point.z, lamp.near_m);
    receiver r;
    r.first = lamp.corner + (is_spot ? vec2(0.0) : vec2(axis, side < 0.0) * shadows.tile_side);
    r.last = r.first + shadows.tile_side * (is_spot ? 2.0 : 1.0);
    r.texel = 0.5 * (r.first + r.last) + point.xy * (focal * per_m);
    r.depth = max(depth_m_product * per_m - far_term, 0.0);
    r.slope = normal.xy * (depth_m_product / (focal * min(dot(normal, point), -0.05 / per_m)));
    r.spread = focal * min(shadows.lamp_radius_m, lamp.near_m) / depth_m_product;
    r.greatest_gap = 3.0 * depth_m_product * per_m;
    return (SHADOWS & SHADOWS_SOFT) != 0 ? soft_shadow(lamp_atlas, r) : hard_shadow(lamp_atlas, r);
}

#endif
