// Filtering a shadow map. Depth is reversed, and on a plane it is linear in the texel, for a lamp as for a sun.
#extension GL_EXT_samplerless_texture_functions : require
#include "render/bindings.h"
#include "render/shadows/maps.h"
#include "render/shared/maths.glsl"

layout(constant_id = CONSTANT_SHADOWS) const uint SHADOWS = 0;
layout(binding = BINDING_SHADOWS) uniform shadow_block {
    gpu_shadows shadows;
};

const float WIDEST_PENUMBRA_TEXELS = 96.0;
const int WIDE_TAPS = (SHADOWS & SHADOWS_UNAVERAGED) != 0 ? UNAVERAGED_PENUMBRA_TAPS : WIDE_PENUMBRA_TAPS;
const float CONE_SLACK = 0.5; // A map shows the top of a blocker, and not how far down it goes.

// A surface point as a light sees it.
struct receiver {
    vec2 texel;
    float depth;
    vec2 slope;         // Of the depth, for each texel.
    vec2 first, last;   // The corners of its map in the atlas.
    float spread;       // A penumbra's radius in texels, for each unit of depth between it and the blocker.
    float greatest_gap; // In depth, that a blocker is looked for at.
};

float lit_texel(texture2D map, ivec2 texel, float depth) {
    return float(texelFetch(map, texel, 0).r <= depth);
}

float lit_bilinear(texture2D map, vec2 texel, float depth) {
    ivec2 first = ivec2(texel - 0.5);
    vec2 between = fract(texel - 0.5);
    return mix(mix(lit_texel(map, first, depth), lit_texel(map, first + ivec2(1, 0), depth), between.x),
               mix(lit_texel(map, first + ivec2(0, 1), depth), lit_texel(map, first + 1, depth), between.x), between.y);
}

// A tent over 3x3 texels. Mostly the corners agree with the middle, and the sides are then taken to agree too. They are
// a loop's second turn, because that is the one kind of branch that a CPU driver skips.
float lit_tent(texture2D map, vec2 texel, float depth) {
    ivec2 middle = ivec2(texel), arm = ivec2(1, 1);
    vec2 high = fract(texel), low = 1.0 - high;
    vec4 weights = vec4(high.x * high.y, low.x * high.y, low.x * low.y, high.x * low.y);
    float lit_middle = lit_texel(map, middle, depth), change = 0.0;
    for (;;) {
        ivec2 across = ivec2(-arm.y, arm.x);
        vec4 differences = vec4(lit_texel(map, middle + arm, depth), lit_texel(map, middle + across, depth),
                                lit_texel(map, middle - arm, depth), lit_texel(map, middle - across, depth)) -
                           lit_middle;
        change += dot(differences, weights);
        if (arm.y == 0 || differences == vec4(0.0))
            break;
        arm.y = 0;
        weights = vec4(high, low);
    }
    return lit_middle + change / 4.0;
}

vec2 within_map(receiver r, vec2 texel) {
    return clamp(texel, r.first + 1.5, r.last - 1.5);
}

// The receiver's plane is followed only where it rises, since a curved surface may well leave it where it falls.
float depth_beside(receiver r, vec2 offset) {
    return r.depth + max(dot(r.slope, offset), 0.0);
}

float hard_shadow(texture2D map, receiver r) {
    return lit_tent(map, within_map(r, r.texel), r.depth);
}

// Percentage-closer soft shadows (Fernando, SIGGRAPH 2005), from this sample's few points of the light. Blockers are
// looked for along the same few lines, so none that matters to those points is missed.
float soft_shadow(texture2D map, receiver r) {
    // Real-time frames look along each line once.
    const bool HURRIES = (SHADOWS & SHADOWS_TEMPORAL) != 0;
    const int SEARCH_TAPS = HURRIES ? PENUMBRA_TAPS : 2 * PENUMBRA_TAPS;
    float search = min(r.spread * r.greatest_gap, WIDEST_PENUMBRA_TEXELS);
    vec2 gaps = vec2(0.0, 1e-9);
    for (int i = 0; i <= SEARCH_TAPS; i++) {
        float reach = i == SEARCH_TAPS ? 0.0 : max(i < SEARCH_TAPS / 2 ? 0.3 * search : search, 1.5);
        vec2 offset = floor(within_map(r, r.texel + shadows.disc[i % PENUMBRA_TAPS].xy * reach)) + 0.5 - r.texel;
        float blocker = texelFetch(map, ivec2(r.texel + offset), 0).r;
        gaps += blocker > depth_beside(r, offset) ? vec2(blocker - r.depth, 1.0) : vec2(0.0);
    }
    // Never narrower than what hides the texels.
    float radius = clamp(r.spread * gaps.x / gaps.y, 1.0, WIDEST_PENUMBRA_TEXELS), sum = 0.0;
    // With a count that varies by pixel, lavapipe 22 crashes on layered materials.
    for (int i = 0; i < PENUMBRA_TAPS; i++) {
        vec2 offset = shadows.disc[i].xy * radius;
        sum += lit_bilinear(map, within_map(r, r.texel + offset), depth_beside(r, offset));
    }
    return sum / float(PENUMBRA_TAPS);
}

// How far above the receiver the map's texel at `offset` lies, if it is within the cone to the light, and else 0. A
// wide search meets much that is higher than the receiver, yet too far to the side to hide anything.
float blocker_gap(texture2D map, receiver r, vec2 offset, float cone_gap) {
    vec2 texel = floor(within_map(r, r.texel + offset));
    float blocker = texelFetch(map, ivec2(texel), 0).r;
    return blocker > max(depth_beside(r, texel + 0.5 - r.texel), r.depth + cone_gap) ? blocker - r.depth : 0.0;
}

// Taps that turn from pixel to pixel leave a fine grain, where they would leave so many copies of the shadow.
mat2 tap_turn(vec2 pixel) {
    float angle = 2.0 * PI * gradient_noise(pixel);
    return mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
}

// PCSS for a sun whose penumbras span many pixels.
float wide_shadow(texture2D map, receiver r, vec2 pixel) {
    const int SEARCH_TAPS = (SHADOWS & SHADOWS_UNAVERAGED) != 0 ? 8 : 6;
    float gap_per_texel = CONE_SLACK / max(r.spread, 1e-9);
    mat2 turn = tap_turn(pixel);
    float search = min(r.spread * r.greatest_gap, WIDEST_PENUMBRA_TEXELS), gap = blocker_gap(map, r, vec2(0.0), 0.0);
    vec2 gaps = vec2(gap, gap > 0.0 ? 1.0 : 1e-9);
    for (int i = 0; i < SEARCH_TAPS; i++) {
        // Crowded towards the middle, where near blockers are.
        vec3 point = shadows.wide_disc[WIDE_TAPS - 1 - i * WIDE_TAPS / SEARCH_TAPS].xyz;
        point *= search * point.z;
        gap = blocker_gap(map, r, turn * point.xy, point.z * gap_per_texel);
        gaps += vec2(gap, gap > 0.0);
    }
    float penumbra = min(r.spread * gaps.x / gaps.y, WIDEST_PENUMBRA_TEXELS), radius = max(penumbra, 1.5), lit = 0.0;
    for (int i = 0; i < WIDE_TAPS; i++) {
        vec3 point = shadows.wide_disc[i].xyz;
        lit += float(blocker_gap(map, r, turn * point.xy * radius, point.z * penumbra * gap_per_texel) == 0.0);
    }
    return lit / float(WIDE_TAPS);
}
