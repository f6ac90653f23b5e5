// A background colour goes in after tone mapping, so that it comes out as it was typed.
#include "render/bindings.h"
#include "render/bloom/threshold.glsl"
#include "render/display/backdrop.h"

layout(constant_id = CONSTANT_TRANSPARENT) const bool TRANSPARENT = false;
layout(constant_id = CONSTANT_GLOW) const bool GLOW = false;
layout(binding = BINDING_DISPLAY_RADIANCE) uniform sampler2D radiance_image;
layout(binding = BINDING_DISPLAY_GLOW) uniform sampler2D glow_image;
layout(push_constant) uniform push_block {
    gpu_backdrop backdrop;
};

vec3 backdrop_color() {
    vec2 place = gl_FragCoord.xy * backdrop.share_per_px;
    return backdrop.middle + backdrop.to_corner * backdrop_falloff(place.x, place.y);
}

// With straight alpha. `glow` is what falls on the backdrop; where there is none to take it, it becomes coverage.
vec4 straight_radiance(out vec3 glow) {
    vec4 covered = texelFetch(radiance_image, ivec2(gl_FragCoord.xy), 0);
    covered = vec4(max(covered.rgb, 0.0), saturate(covered.a));
    glow = vec3(0.0);
    if (GLOW) {
        glow = textureLod(glow_image, gl_FragCoord.xy * backdrop.glow_uv_per_px, 0.0).rgb;
        covered.rgb += glow * (TRANSPARENT ? 1.0 : covered.a) - glowing_part(backdrop.bloom, covered.rgb);
        if (TRANSPARENT)
            covered.a += (1.0 - covered.a) * min(max_of(glow), 1.0);
    }
    return vec4(covered.rgb * (1.0 / max(covered.a, 1e-4)), covered.a);
}
