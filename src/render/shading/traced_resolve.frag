#version 460
// From sums to shares, smoothed along the surface. The environment's light is taken as a ratio to what the same
// directions give in the open, so that an open surface has no noise (Heitz, Hill and McGuire, I3D 2018).
#include "render/bindings.h"
#include "render/shading/traced_point.glsl"

const int REACH = 2;
layout(binding = BINDING_TRACED_DIFFUSE) uniform sampler2D diffuse_sums;
layout(binding = BINDING_TRACED_SPECULAR) uniform sampler2D specular_sums;
layout(binding = BINDING_TRACED_TOTAL) uniform sampler2D total_sums;
layout(binding = BINDING_TRACED_POINTS) uniform usampler2D points;
layout(location = 0) out uvec4 out_light;

vec4 share_of(vec4 sum, vec2 total) {
    return vec4(min(sum.rgb / max(total.x, 1e-30), HALF_FLOAT_MAX), total.y > 0.0 ? sum.a / total.y : 1.0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    traced_point here = point_at(pixel);
    vec4 diffuse = vec4(0.0), specular = vec4(0.0), totals = vec4(0.0);
    for (int i = 0; i < (2 * REACH + 1) * (2 * REACH + 1); i++) {
        ivec2 step = ivec2(i % (2 * REACH + 1), i / (2 * REACH + 1)) - REACH,
              other = clamp(pixel + step, ivec2(0), ivec2(frame.size_px) - 1);
        float weight = step == ivec2(0)
                           ? 1.0
                           : exp(-unlikeness(here, texelFetch(points, other, 0)) - 0.2 * dot(vec2(step), vec2(step)));
        diffuse += texelFetch(diffuse_sums, other, 0) * weight;
        specular += texelFetch(specular_sums, other, 0) * weight;
        totals += texelFetch(total_sums, other, 0) * weight;
    }
    out_light = pack_surroundings(surroundings(share_of(diffuse, totals.xy), share_of(specular, totals.zw)));
}
