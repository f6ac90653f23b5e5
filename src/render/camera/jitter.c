#include "render/camera/jitter.h"

/* The filter is the pixel's box with its sides sloped over this width. Unlike a Gaussian, the filters of neighbouring
 * pixels sum to one, so a thin line is equally bright wherever it lies. */
#define SLOPE_PX 0.6f
#define GOLDEN_SHARE 0.6180339887

/* The offset below which `share` of the filter lies. */
static float filter_offset(float share) {
    const float tail = fminf(share, 1 - share);
    const float distance = tail < SLOPE_PX / 2 ? (1 + SLOPE_PX) / 2 - sqrtf(2 * SLOPE_PX * tail) : 0.5f - tail;
    return copysignf(distance, share - 0.5f);
}

vec3s vtr_filter_weights(float jitter_px) {
    vec3s weights;
    for (int i = 0; i < 3; i++)
        weights.raw[i] = glm_clamp_zo(0.5f + (0.5f - fabsf((float)(i - 1) - jitter_px)) / SLOPE_PX);
    return weights;
}

static bool are_coprime(uint32_t a, uint32_t b) {
    while (b != 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a == 1;
}

/* A lattice with one sample in each of its rows and columns, and a stride near the golden section. */
vec2s vtr_jitter_of_still(uint32_t sample, uint32_t sample_count) {
    uint32_t stride = (uint32_t)(GOLDEN_SHARE * sample_count + 0.5);
    while (!are_coprime(stride, sample_count))
        stride++;
    const uint64_t row = ((uint64_t)sample * stride + sample_count / 4) % sample_count;
    return (vec2s){{filter_offset(((float)sample + 0.5f) / (float)sample_count),
                    filter_offset(((float)row + 0.5f) / (float)sample_count)}};
}

/* Roberts's R2 sequence, of which any run is evenly spread. */
vec2s vtr_jitter_of_sequence(uint32_t index) {
    return (vec2s){{filter_offset((float)fmod(0.5 + 0.7548776662466927 * index, 1)),
                    filter_offset((float)fmod(0.5 + 0.5698402909980532 * index, 1))}};
}
