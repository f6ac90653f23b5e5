#version 460
// The share of an even sky that the model hides from each point of the ground. The model is taken to be solid between
// its lowest and highest surface. Each azimuth has a bit for each of 32 elevations that bring equal light.
#include "render/bindings.h"
#include "render/shared/maths.glsl"
#include "render/shared/opaque.glsl"

layout(binding = BINDING_GROUND_BELOW) uniform sampler2D from_below;
layout(binding = BINDING_GROUND_ABOVE) uniform sampler2D from_above;
// Lengths are in widths of the maps, whose middle is the ground's.
layout(push_constant) uniform push_block {
    float size_px, ground_width, height, padding;
    uint azimuths, steps;
};
layout(location = 0) out float out_shade;

uint elevations_below(float rise, float run) {
    uint count = uint(32.0 * square(max(rise, 0.0)) / (square(rise) + square(run) + 1e-12) + 0.5);
    return count >= 32u ? ~0u : (1u << count) - 1u;
}

void main() {
    vec2 here = (gl_FragCoord.xy / size_px - 0.5) * ground_width;
    // The noise repeats every 4 texels, over which the next pass averages.
    uvec2 cell = uvec2(gl_FragCoord.xy) & 3u;
    vec2 shift = hammersley(cell.x * 4u + (cell.x + cell.y) % 4u, 16u) + vec2(0.0, 1.0 / 32.0);
    float map_px = float(textureSize(from_below, 0).x), distance = length(here);
    // Only the directions and distances at which the model's circle lies are searched.
    float fan = distance > 0.5 ? asin(0.5 / distance) : PI, heading = atan(-here.y, 1e-9 - here.x),
          nearest = max(distance - 0.5, 0.0);
    int hidden = 0;
    for (uint a = 0; a < opaque(azimuths); a++) {
        float angle = heading + fan * (2.0 * (float(a) + shift.x) / float(azimuths) - 1.0);
        vec2 direction = vec2(cos(angle), sin(angle));
        uint mask = 0u;
        for (uint i = 0; i < opaque(steps); i++) {
            vec3 shares = (float(i) + shift.y + vec3(0.0, -0.5, 0.5)) / float(steps),
                 runs = mix(vec3(nearest), vec3(distance + 0.5), max(shares, 0.0) * (0.15 + 0.85 * shares));
            ivec2 texel = ivec2(clamp((here + direction * runs.x + 0.5) * map_px, 0.0, map_px - 1.0));
            float low = texelFetch(from_below, texel, 0).r, high = texelFetch(from_above, texel, 0).r,
                  span = height + 2.0 * padding;
            mask |= high > 0.0 ? elevations_below(high * span - padding, runs.y) &
                                     ~elevations_below((1.0 - low) * span - padding, runs.z)
                               : 0u;
        }
        hidden += bitCount(mask);
    }
    float fade = 1.0 - smoothstep(0.2, 0.48, distance / ground_width);
    out_shade = float(hidden) / float(32u * azimuths) * fan / PI * fade;
}
