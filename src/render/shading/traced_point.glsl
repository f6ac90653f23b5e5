// Where a pixel's light was traced: its position, and its normal with bit 31 set. Zero where nothing is.
#include "render/bindings.h"
#include "render/geometry/gbuffer.glsl"
#include "render/shading/surroundings.glsl"
#include "render/shared/frame.glsl"

layout(binding = BINDING_GBUFFER) uniform usampler2D gbuffer;
layout(binding = BINDING_DEPTH) uniform sampler2D depth_image;

struct traced_point {
    vec3 position, normal;
    float pixel_m; // The width of a pixel there.
};

traced_point point_at(ivec2 pixel) {
    float depth_m = view_depth_m(max(texelFetch(depth_image, pixel, 0).r, 1e-12));
    return traced_point(world_from_view_position(view_position(vec2(pixel) + 0.5, depth_m)),
                        gbuffer_unpack(texelFetch(gbuffer, pixel, 0)).normal,
                        frame.ray_scale.x * mix(1.0, depth_m, frame.perspective));
}

uvec4 pack_point(traced_point p) {
    uvec2 normal = pack_normal(p.normal, 2047.0);
    return uvec4(floatBitsToUint(p.position), normal.x | normal.y << 12 | 1u << 31);
}

// From 0, for a point of the same flat surface, upwards.
float unlikeness(traced_point p, uvec4 other) {
    vec3 offset = (uintBitsToFloat(other.xyz) - p.position) / p.pixel_m;
    float turn = 1.0 - dot(p.normal, unpack_normal(uvec2(other.w, other.w >> 12) & 4095u, 2047.0));
    return other.w == 0u ? 1e30 : square(dot(offset, p.normal)) + 0.02 * dot(offset, offset) + 30.0 * turn;
}
