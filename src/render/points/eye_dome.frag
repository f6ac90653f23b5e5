#version 460
// The original compares logarithms of depth. Here each neighbour gives the sine of its rise toward the eye, which holds
// at any scale and in a parallel projection, and lets no one deep gap turn a point black.
#include "render/geometry/gbuffer.glsl"
#include "render/shared/pixels.glsl"

layout(binding = BINDING_EYE_DOME_GBUFFER) uniform usampler2D gbuffer;
layout(binding = BINDING_EYE_DOME_DEPTH) uniform sampler2D depth_image;
layout(push_constant) uniform push_block {
    float strength;
};
layout(location = 0) out vec4 out_factor;

const int TAPS = 16;
const float GOLDEN_ANGLE = 2.39996323;
// The taps spiral out from a pixel or so, which outlines steps, to this share of the picture, which spans several
// points and so shades slopes.
const float REACH = 1.0 / 40.0;
const float DARKENING = 2.6;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if ((texelFetch(gbuffer, pixel, 0).x & GBUFFER_BARE_POINT) == 0)
        discard;
    float depth_m = view_depth_m(texelFetch(depth_image, pixel, 0).r), pixel_m = pixel_size_m(depth_m);
    float reach_px = REACH * picture_side_px(), hidden = 0.0;
    for (int i = 0; i < TAPS; i++) {
        float angle = GOLDEN_ANGLE * float(i), radius_px = 1.2 + reach_px * square(float(i) / float(TAPS - 1));
        vec2 step_px = round(vec2(cos(angle), sin(angle)) * radius_px);
        float depth = texelFetch(depth_image, clamp(pixel + ivec2(step_px), ivec2(0), ivec2(frame.size_px) - 1), 0).r;
        float rise_px = depth > 0.0 ? max(depth_m - view_depth_m(depth), 0.0) / pixel_m : 0.0;
        hidden += rise_px * inversesqrt(square(rise_px) + 4.0 * dot(step_px, step_px));
    }
    out_factor = vec4(vec3(exp(-DARKENING * strength * hidden / float(TAPS))), 1.0);
}
