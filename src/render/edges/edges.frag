#version 460
// Roberts's cross, over a square as wide as the lines.
#include "render/bindings.h"
#include "render/shared/pixels.glsl"
#include "scene/formulas/edges.h"

layout(binding = BINDING_EDGE_SURFACES) uniform usampler2D surfaces;
layout(push_constant) uniform push_block {
    vec3 color;
    float crease_cosine;
    int width_px;
};
layout(location = 0) out vec4 out_radiance;

bool differ(ivec2 first_texel, ivec2 second_texel) {
    uvec4 first_bits = texelFetch(surfaces, first_texel, 0), second_bits = texelFetch(surfaces, second_texel, 0);
    vec3 first = uintBitsToFloat(first_bits.xyz), second = uintBitsToFloat(second_bits.xyz);
    float shift_px = 0.5 - 0.5 * float(width_px);
    vec3 apart =
        view_position(vec2(second_texel) + shift_px, second.z) - view_position(vec2(first_texel) + shift_px, first.z);
    return first_bits.w != second_bits.w ||
           (first_bits.w != 0 && is_crease_or_step(octahedral_decode(first.xy), octahedral_decode(second.xy), apart,
                                                   float(width_px) * pixel_size_m(first.z), crease_cosine));
}

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy);
    bool is_inked =
        differ(corner, corner + width_px) || differ(corner + ivec2(width_px, 0), corner + ivec2(0, width_px));
    out_radiance = is_inked ? vec4(color, 1.0) : vec4(0.0);
}
