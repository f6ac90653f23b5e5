// Occlusion is searched for at the first pixel of every STRIDE x STRIDE.
#include "render/bindings.h"
#include "render/geometry/gbuffer.glsl"
#include "render/shared/pixels.glsl"

layout(constant_id = CONSTANT_OCCLUSION_STRIDE) const int STRIDE = 1;
layout(binding = BINDING_OCCLUSION_GBUFFER) uniform usampler2D gbuffer;

ivec2 last_texel() {
    return (ivec2(frame.size_px) - 1) / STRIDE;
}

vec3 grid_position(ivec2 texel, float depth_m) {
    return view_position(vec2(texel * STRIDE) + 0.5, depth_m);
}

vec3 grid_normal(ivec2 texel) {
    return mat3(frame.view_from_world) * gbuffer_unpack(texelFetch(gbuffer, texel * STRIDE, 0)).geometric_normal;
}
