#ifndef FRAME_GLSL
#define FRAME_GLSL
#include "render/bindings.h"
#include "render/shared/frame.h"

layout(binding = BINDING_FRAME) uniform frame_block {
    gpu_frame frame;
};

// Metres along the view axis.
float view_depth_m(float depth) {
    vec4 m = frame.metres_from_depth;
    return (m.x * depth + m.y) / (m.z * depth + m.w);
}

// `pixel` is as in gl_FragCoord.
vec3 view_position(vec2 pixel, float depth_m) {
    return vec3((pixel * frame.ray_scale + frame.ray_offset) * mix(1.0, depth_m, frame.perspective), -depth_m);
}

vec3 world_from_view_position(vec3 position_view) {
    return (frame.world_from_view * vec4(position_view, 1.0)).xyz;
}

// Unit length, in world space.
vec3 direction_to_eye(vec2 pixel) {
    return normalize(mat3(frame.world_from_view) *
                     vec3(-(pixel * frame.ray_scale + frame.ray_offset) * frame.perspective, 1.0));
}

#endif
