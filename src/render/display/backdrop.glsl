// A background colour goes in after tone mapping, so that it comes out as it was typed.
#include "render/shared/frame.glsl"
#include "render/shared/maths.glsl"

layout(binding = 1) uniform sampler2D radiance_image;
layout(push_constant) uniform push_block { vec4 backdrop_middle, backdrop_corner; };

// Takes and gives straight alpha.
vec4 over_backdrop(vec3 color, float coverage) {
    vec2 from_middle = gl_FragCoord.xy / frame.size_px - vec2(0.5, 0.45);
    vec4 backdrop = backdrop_middle + (backdrop_corner - backdrop_middle) * (1.8 * dot(from_middle, from_middle));
    return backdrop.a > 0.0 ? vec4(mix(backdrop.rgb, color, coverage), 1.0) : vec4(color, coverage);
}

vec4 straight_radiance() {
    vec4 covered = texelFetch(radiance_image, ivec2(gl_FragCoord.xy), 0);
    return vec4(max(covered.rgb, 0.0) / max(covered.a, 1e-4), saturate(covered.a));
}
