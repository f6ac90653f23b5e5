#version 460
#include "render/bindings.h"
#include "render/display/backdrop.glsl"
#include "render/display/tone_curves.glsl"

layout(constant_id = CONSTANT_CURVE) const uint CURVE = 0;
layout(constant_id = CONSTANT_DITHER) const bool DITHER = false;
layout(location = 0) out vec4 out_color;

void main() {
    vec3 glow;
    vec4 radiance = straight_radiance(glow);
    vec3 color = tone_curve(int(CURVE), radiance.rgb);
    if (!TRANSPARENT) {
        vec3 behind = backdrop_color();
        if (GLOW)
            behind += (1.0 - behind) * glow * (1.0 / (1.0 + max_of(glow)));
        color = mix(behind, color, radiance.a);
    }
    color = srgb_from_linear(color);
    if (DITHER)
        color +=
            (gradient_noise(gl_FragCoord.xy) - 0.5) * (DITHER_LEVELS / 255.0) * max(radiance.a, backdrop.least_dither);
    out_color = vec4(color, TRANSPARENT ? radiance.a : 1.0);
}
