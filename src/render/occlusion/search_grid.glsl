// Occlusion is searched for at one pixel of every STRIDE x STRIDE.
#include "render/bindings.h"
#include "render/geometry/gbuffer.glsl"
#include "render/occlusion/search.glsl"
#include "render/shared/pixels.glsl"

layout(constant_id = CONSTANT_OCCLUSION_STRIDE) const int STRIDE = 1;
layout(binding = BINDING_OCCLUSION_GBUFFER) uniform usampler2D gbuffer;

// What the search leaves in a texel. One fetch tells a neighbour whether it lies on the same surface.
struct finding {
    vec3 normal_view;
    float occlusion, depth_m; // The depth is 0 where nothing is.
};

uvec2 pack_finding(finding f) {
    return uvec2(packUnorm4x8(vec4(0.5 + 0.5 * f.normal_view, f.occlusion)), floatBitsToUint(f.depth_m));
}

finding unpack_finding(uvec2 bits) {
    vec4 bytes = vec4(ivec4(uvec4(bits.x, bits.x >> 8, bits.x >> 16, bits.x >> 24) & 255u)) / 255.0;
    return finding(2.0 * bytes.xyz - 1.0, bytes.w, uintBitsToFloat(bits.y));
}

ivec2 last_texel() {
    return (ivec2(frame.size_px) - 1) / STRIDE;
}

ivec2 pixel_of(ivec2 texel) {
    return STRIDE == 1 ? texel : min(texel * STRIDE + grid_phase, ivec2(frame.size_px) - 1);
}

vec3 grid_position(ivec2 texel, float depth_m) {
    return view_position(vec2(pixel_of(texel)) + 0.5, depth_m);
}

vec3 normal_at(ivec2 pixel) {
    return mat3(frame.view_from_world) * gbuffer_unpack(texelFetch(gbuffer, pixel, 0)).geometric_normal;
}

// Falls to nearly 0 across a crease, whose two faces meet in depth but are not occluded alike.
float facing_weight(vec3 normal, vec3 other) {
    return 0.02 + square(square(saturate(dot(normal, other))));
}
