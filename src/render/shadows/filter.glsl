// Filtering a shadow map. Depth is reversed, and on a plane it is linear in the texel, for a lamp as for a sun.
#include "render/shadows/maps.h"

layout(binding = BINDING_SHADOWS) uniform shadow_block { gpu_shadows shadows; };

const float WIDEST_PENUMBRA_TEXELS = 96.0;

// A surface point as a light sees it.
struct receiver {
    vec2 texel;
    float depth;
    vec2 slope;         // Of the depth, for each texel.
    vec2 first, last;   // The corners of its map in the atlas.
    float spread;       // A penumbra's radius in texels, for each unit of depth between it and the blocker.
    float greatest_gap; // In depth, that a blocker is looked for at.
};

// The share of SIDE x SIDE texels that leave a point lit: bilinear for 2, and a tent for 3.
float lit_share(sampler2D map, vec2 texel, float depth, const int SIDE) {
    vec2 corner = texel - 0.5 * float(SIDE - 1), between = fract(corner);
    ivec2 first = ivec2(corner);
    float sum = 0.0;
    for (int y = 0; y < SIDE; y++) {
        float row = 0.0;
        for (int x = 0; x < SIDE; x++)
            row += texelFetch(map, first + ivec2(x, y), 0).r <= depth ? (x == 0 ? 1.0 - between.x : x == SIDE - 1 ? between.x : 1.0) : 0.0;
        sum += row * (y == 0 ? 1.0 - between.y : y == SIDE - 1 ? between.y : 1.0);
    }
    return sum / float((SIDE - 1) * (SIDE - 1));
}

vec2 within_map(receiver r, vec2 texel) {
    return clamp(texel, r.first + 1.5, r.last - 1.5);
}

// The receiver's plane is followed only where it rises, since a curved surface may well leave it where it falls.
float depth_beside(receiver r, vec2 offset) {
    return r.depth + max(dot(r.slope, offset), 0.0);
}

float hard_shadow(sampler2D map, receiver r) {
    return lit_share(map, within_map(r, r.texel), r.depth, 3);
}

// Percentage-closer soft shadows (Fernando, SIGGRAPH 2005), from this sample's few points of the light. Blockers are
// looked for along the same few lines, so none that matters to those points is missed.
float soft_shadow(sampler2D map, receiver r) {
    float search = min(r.spread * r.greatest_gap, WIDEST_PENUMBRA_TEXELS);
    vec2 gaps = vec2(0.0, 1e-9);
    for (int i = 0; i <= 2 * PENUMBRA_TAPS; i++) {
        vec2 offset = shadows.disc[i % PENUMBRA_TAPS].xy * search * (i < PENUMBRA_TAPS ? 1.0 : i < 2 * PENUMBRA_TAPS ? 0.3 : 0.0);
        offset = floor(within_map(r, r.texel + offset)) + 0.5 - r.texel;
        float blocker = texelFetch(map, ivec2(r.texel + offset), 0).r;
        gaps += blocker > depth_beside(r, offset) ? vec2(blocker - r.depth, 1.0) : vec2(0.0);
    }
    // Never narrower than what hides the texels.
    float radius = clamp(r.spread * gaps.x / gaps.y, 1.0, WIDEST_PENUMBRA_TEXELS), sum = 0.0;
    for (int i = 0; i < PENUMBRA_TAPS; i++) {
        vec2 offset = shadows.disc[i].xy * radius;
        sum += lit_share(map, within_map(r, r.texel + offset), depth_beside(r, offset), 2);
    }
    return sum / float(PENUMBRA_TAPS);
}
