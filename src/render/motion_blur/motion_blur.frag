#version 460
// Two gathers. What the pixel shows is smeared along its own streak, and lets through what is behind it. What is nearer
// sweeps over that along the tile's streak, for the share of the time that it is there.
#include "render/bindings.h"
#include "render/motion_blur/streaks.glsl"
#include "render/shared/maths.glsl"

layout(binding = BINDING_BLUR_RADIANCE) uniform sampler2D radiance;
layout(binding = BINDING_BLUR_STREAKS) uniform sampler2D streak_image;
layout(binding = BINDING_BLUR_TILES) uniform sampler2D tiles;
layout(location = 0) out vec4 out_radiance;

// Nearer by more than 1%, softly.
float is_in_front(vec4 tap, vec4 center) {
    return saturate((tap.w - center.w) / max(tap.w, 1e-6) * 200.0 - 1.0);
}

// Taps beyond the picture's edge repeat the edge.
ivec2 pixel_at(vec2 offset) {
    return clamp(ivec2(floor(gl_FragCoord.xy + offset)), ivec2(0), textureSize(radiance, 0) - 1);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 center = texelFetch(streak_image, pixel, 0);
    vec2 sweep = texelFetch(tiles, pixel / streaks.tile_px, 0).xy;
    float sweep_px = length(sweep), taps = clamp(ceil(3.0 * max(sweep_px, center.z)), 1.0, streaks.most_taps);
    float noise = fract(gradient_noise(gl_FragCoord.xy) + streaks.noise_offset);
    float own_weight = 1e-3, front_weight = 0.0;
    vec4 own = texelFetch(radiance, pixel, 0) * own_weight, front = vec4(0.0);
    for (float i = noise; i < taps; i++) {
        float moment = 2.0 * i / taps - 1.0;
        ivec2 at = pixel_at(center.xy * moment);
        float weight = 1.0 - is_in_front(texelFetch(streak_image, at, 0), center);
        own += texelFetch(radiance, at, 0) * weight;
        own_weight += weight;

        at = pixel_at(sweep * moment);
        vec4 tap = texelFetch(streak_image, at, 0);
        float reach_px = abs(dot(tap.xy, sweep)) / max(sweep_px, 1e-3);
        weight =
            is_in_front(tap, center) * step(abs(moment) * sweep_px, 1.01 * reach_px) * sweep_px / max(reach_px, 0.5);
        front += texelFetch(radiance, at, 0) * weight;
        front_weight += weight;
    }
    out_radiance = mix(own / own_weight, front / max(front_weight, 1e-6), saturate(front_weight / taps));
}
