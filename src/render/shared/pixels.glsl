// For effects that work on the depth image: sizes in pixels, which hold at any scale of scene, and noise.
#ifndef PIXELS_GLSL
#define PIXELS_GLSL
#include "render/shared/frame.glsl"
#include "render/shared/maths.glsl"

// How much of a surface that faces the eye one pixel covers.
float pixel_size_m(float depth_m) {
    return abs(frame.ray_scale.y) * mix(1.0, depth_m, frame.perspective);
}

// One length that stands for the picture's size.
float picture_side_px() {
    return sqrt(frame.size_px.x * frame.size_px.y);
}

vec3 view_direction_to_eye(vec3 position_view) {
    return rescaled_normalize(mix(vec3(0.0, 0.0, 1.0), -position_view, frame.perspective));
}

// 1 for a neighbour on a surface's tangent plane, falling to 0 at `tolerance_m` from it.
float plane_weight(vec3 position_view, vec3 normal_view, vec3 neighbour_view, float tolerance_m) {
    return saturate(1.0 - abs(dot(neighbour_view - position_view, normal_view)) / tolerance_m);
}

// Points that fill the unit square evenly, however many are taken (Roberts's R2 sequence).
vec2 even_sequence(uint index) {
    return vec2(uvec2(index * 3242174889u, index * 2447445414u) >> 8) / 16777216.0;
}

#endif
