#version 460
#include "render/display/backdrop.glsl"
#include "render/display/tone_curves.glsl"

layout(constant_id = 0) const uint CURVE = 0;
layout(constant_id = 1) const bool DITHER = false;
layout(constant_id = 2) const bool PREMULTIPLY = false; // For FXAA, which would otherwise mix in what has no alpha.
layout(location = 0) out vec4 out_color;

void main() {
    vec4 radiance = straight_radiance(), color = over_backdrop(tone_curve(CURVE, radiance.rgb), radiance.a);
    color.rgb = srgb_from_linear(color.rgb);
    if (DITHER)
        color.rgb += (gradient_noise(gl_FragCoord.xy) - 0.5) * (0.98 / 255.0) * (backdrop_middle == backdrop_corner ? radiance.a : 1.0);
    out_color = PREMULTIPLY ? vec4(color.rgb * color.a, color.a) : color;
}
