#version 460
// The share of the environment's sun, and of an even sky, that the model hides from each point of the ground. For the
// sky, the model is taken to be solid between its lowest and highest surface.
#include "render/bindings.h"
#include "render/shared/maths.glsl"
#include "render/shared/opaque.glsl"
#include "scene/formulas/ground.h"

layout(binding = BINDING_GROUND_BELOW) uniform sampler2D from_below;
layout(binding = BINDING_GROUND_ABOVE) uniform sampler2D from_above;
layout(binding = BINDING_GROUND_ALONG_SUN) uniform sampler2D along_sun;
// Lengths are in widths of the maps, whose middle is the ground's.
layout(push_constant) uniform push_block {
    vec3 to_sun;
    float sun_spread, sun_share;
    float size_px, ground_width, height, padding, ray_scale;
    uint azimuths, steps;
};
layout(location = 0) out float out_shade;

uint elevations_below(float rise, float run) {
    uint count = uint(32.0 * square(max(rise, 0.0)) / (square(rise) + square(run) + 1e-12) + 0.5);
    return count >= 32u ? ~0u : (1u << count) - 1u;
}

// The model's lowest and highest point over a place; the wrong way round where it has none.
vec2 heights_at(vec2 place) {
    float map_px = float(textureSize(from_below, 0).x);
    ivec2 texel = ivec2(clamp((place + 0.5) * map_px, 0.0, map_px - 1.0));
    return vec2(1.0 - texelFetch(from_below, texel, 0).r, texelFetch(from_above, texel, 0).r) *
               (height + 2.0 * padding) -
           padding;
}

// Each azimuth has a bit for each of 32 elevations that bring equal light.
float hidden_sky(vec2 here, vec2 shift) {
    // Only the directions and distances at which the model's circle lies are searched.
    float distance = length(here), fan = distance > 0.5 ? asin(0.5 / distance) : PI;
    float heading = atan(-here.y, 1e-9 - here.x);
    int hidden = 0;
    for (uint a = 0; a < opaque(azimuths); a++) {
        float angle = heading + fan * (2.0 * (float(a) + shift.x) / float(azimuths) - 1.0);
        vec2 direction = vec2(cos(angle), sin(angle));
        float ray_length = ray_scale * ground_ray_reach(fract(0.618034 * float(a) + shift.y));
        uint mask = 0u;
        for (uint i = 0; i < opaque(steps); i++) {
            // A step and its two ends. Steps are short at first, where the shadow is sharp.
            vec3 shares = (float(i) + shift.y + vec3(0.0, -0.5, 0.5)) / float(steps);
            vec3 runs =
                mix(vec3(max(distance - 0.5, 0.0)), vec3(distance + 0.5), max(shares, 0.0) * (0.15 + 0.85 * shares));
            vec2 solid = heights_at(here + direction * runs.x);
            solid.y = min(solid.y, sqrt(max(square(ray_length) - square(runs.x), 0.0)));
            mask |= elevations_below(solid.y, runs.y) & ~elevations_below(solid.x, runs.z);
        }
        hidden += bitCount(mask);
    }
    return float(hidden) / float(32u * azimuths) * fan / PI;
}

// How high the lowest surface is that hides the sun's middle from a place; 0 if none does.
float blocker_height(vec2 place) {
    vec2 texel = clamp((place / ground_width + 0.5) * size_px, 0.0, size_px - 1.0);
    float depth = texelFetch(along_sun, ivec2(texel), 0).r;
    return depth > 0.0 ? max((1.0 - depth) * (height + 2.0 * padding) - padding, 1e-4) : 0.0;
}

// PCSS, on a map that is projected along the sun onto the ground.
float hidden_sun(vec2 here, vec2 shift) {
    const int TAPS = 8;
    const float GOLDEN_ANGLE = 2.39996323;
    // How far a point of the sun's disc moves the shadow of what is one unit high.
    mat3 around = basis_around(to_sun);
    vec2 slant = to_sun.xz / to_sun.y;
    mat2 spread =
        mat2(around[0].xz - slant * around[0].y, around[1].xz - slant * around[1].y) * (sun_spread / to_sun.y);
    vec2 rim[TAPS], heights = vec2(blocker_height(here), 1e-9);
    heights.y += float(heights.x > 0.0);
    for (int i = 0; i < TAPS; i++) {
        float angle = GOLDEN_ANGLE * float(i) + 2.0 * PI * shift.y;
        float reach = height * square((float(i) + shift.x) / float(TAPS));
        rim[i] = spread * vec2(cos(angle), sin(angle));
        float blocker = blocker_height(here + rim[i] * reach);
        heights += blocker > 0.5 * reach ? vec2(blocker, 1.0) : vec2(0.0);
    }
    float hidden = 0.0;
    for (int i = 0; i < TAPS; i++) {
        float reach = heights.x / heights.y * sqrt((float(i) + shift.x) / float(TAPS));
        hidden += float(blocker_height(here + rim[i] * reach) > 0.0);
    }
    return hidden / float(TAPS) * ground_rays_reaching(heights.x / heights.y / max(to_sun.y, 1e-3) / ray_scale);
}

void main() {
    vec2 here = (gl_FragCoord.xy / size_px - 0.5) * ground_width;
    // The noise repeats every 4 texels, over which the next pass averages.
    uvec2 cell = uvec2(gl_FragCoord.xy) & 3u;
    vec2 shift = hammersley(cell.x * 4u + (cell.x + cell.y) % 4u, 16u) + vec2(0.0, 1.0 / 32.0);
    float fade = 1.0 - smoothstep(0.2, 0.48, length(here) / ground_width);
    out_shade = mix(hidden_sky(here, shift), hidden_sun(here, shift), sun_share) * fade;
}
