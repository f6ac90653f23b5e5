#version 460
// Cuts each edge by its size as the camera sees it, in every pass, so that shadows fall from the surface that is drawn.
#include "render/bindings.h"
#include "render/device_scene/material.h"
#include "render/shared/frame.glsl"
#include "render/weather/air.glsl"

layout(vertices = 3) out;
#define VARYING in
#define VARYING_NAME given[]
#include "render/geometry/varyings.glsl"
#define VARYING out
#define VARYING_NAME corners[]
#include "render/geometry/varyings.glsl"

layout(binding = BINDING_MATERIAL) uniform material_block {
    gpu_material material;
};
layout(push_constant) uniform push_block {
    mat4 clip_from_world;
};

const float MOST_CUTS = 63.0;

// It depends on the edge alone, so that neighbours agree and no crack opens.
float cuts(vec3 a, vec3 b) {
    float distance_m = mix(1.0, distance(0.5 * (a + b), frame.world_from_view[3].xyz), frame.perspective);
    return clamp(distance(a, b) * weather.cuts_per_px / max(distance_m * abs(frame.ray_scale.y), 1e-20), 1.0,
                 MOST_CUTS);
}

bool lies_beyond(vec4 plane) {
    vec3 sides = plane.xyz * mat3(given[0].position_world, given[1].position_world, given[2].position_world) + plane.w;
    return max_of(sides) < -material.displacement_m * length(plane.xyz);
}

#define PASS_ON(field) corners[gl_InvocationID].field = given[gl_InvocationID].field

void main() {
    PASS_ON(position_world), PASS_ON(normal_world), PASS_ON(tangent_world), PASS_ON(uv0), PASS_ON(uv1);
    PASS_ON(color), PASS_ON(previous_clip_xyw), PASS_ON(entity);
    mat4 rows = transpose(clip_from_world);
    bool unseen = lies_beyond(rows[3] + rows[0]) || lies_beyond(rows[3] - rows[0]) || lies_beyond(rows[3] + rows[1]) ||
                  lies_beyond(rows[3] - rows[1]);
    vec3 a = given[0].position_world, b = given[1].position_world, c = given[2].position_world;
    precise vec3 levels = unseen ? vec3(0.0) : vec3(cuts(b, c), cuts(c, a), cuts(a, b));
    if (gl_InvocationID == 0) {
        gl_TessLevelOuter[0] = levels.x;
        gl_TessLevelOuter[1] = levels.y;
        gl_TessLevelOuter[2] = levels.z;
        gl_TessLevelInner[0] = max_of(levels);
    }
}
