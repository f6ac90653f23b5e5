// Reading the layer that the splats were blended into. Everything in it is multiplied by coverage.
#include "render/shared/frame.glsl"
#include "render/splats/sprite.h"

layout(constant_id = CONSTANT_SPLATS_BLEND_LINEAR) const bool BLEND_LINEAR = false;
layout(binding = BINDING_SPLAT_COLOR) uniform sampler2D layer_color;
layout(binding = BINDING_SPLAT_DEPTH) uniform sampler2D layer_depth;

// Linear, with straight alpha.
vec4 splat_color() {
    vec4 covered = texelFetch(layer_color, ivec2(gl_FragCoord.xy), 0);
    vec3 color = min(covered.rgb / max(covered.a, 1e-4), 1.0);
    vec3 decoded = mix(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, lessThan(color, vec3(0.04045)));
    return vec4(BLEND_LINEAR ? color : decoded, min(covered.a, 1.0));
}

// The mean, by what each splat adds to the pixel. Discards where they cover less than that.
float splat_depth_m(float least_coverage) {
    vec2 covered = texelFetch(layer_depth, ivec2(gl_FragCoord.xy), 0).rg;
    if (covered.y < least_coverage)
        discard;
    return covered.x / covered.y;
}

float depth_of(float depth_m) {
    vec4 clip = frame.clip_from_view * vec4(0.0, 0.0, -depth_m, 1.0);
    return clamp(clip.z / clip.w, 0.0, 1.0);
}
