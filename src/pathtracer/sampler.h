/* Low-discrepancy numbers: Owen-scrambled Sobol points, four dimensions at a time (Burley, "Practical Hash-based Owen
 * Scrambling", JCGT 2020). The scrambling is done once, into tables, and each pixel shifts the points by its own
 * bits. A number depends on the seed, pixel, sample and dimension alone, and so not on threads or on order. */
#ifndef VTR_PATHTRACER_SAMPLER_H
#define VTR_PATHTRACER_SAMPLER_H
#include "base/vector.h"

enum { VTR_SOBOL_SETS = 24, VTR_SOBOL_POINTS = 1024 };
#define VTR_BELOW_ONE 0x1.fffffep-1f

typedef uint32_t vtr_lane_bits __attribute__((vector_size(16)));

typedef struct {
    vtr_lane_bits points[VTR_SOBOL_POINTS][VTR_SOBOL_SETS];
} vtr_sobol_table;

void vtr_sobol_table_fill(vtr_sobol_table *table);

/* The numbers of one path. */
typedef struct {
    const vtr_lane_bits *point;
    uint64_t shift_seed, path_seed;
} vtr_sampler;

/* SplitMix64's finaliser. */
static inline uint64_t vtr_mix_bits(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9u;
    x = (x ^ x >> 27) * 0x94d049bb133111ebu;
    return x ^ x >> 31;
}

static inline vtr_sampler vtr_sampler_of(const vtr_sobol_table *table, uint32_t seed, uint32_t pixel, uint32_t sample) {
    /* Past the table's end, a pixel goes round again with other shifts. */
    const uint64_t shift_seed = vtr_mix_bits(vtr_mix_bits((uint64_t)seed << 32 | pixel) + sample / VTR_SOBOL_POINTS);
    return (vtr_sampler){table->points[(sample ^ shift_seed) % VTR_SOBOL_POINTS], shift_seed,
                         shift_seed ^ (sample + 1) * 0xd1342543de82ef95u};
}

/* Four numbers in [0, 1), of which the first two are the most evenly spread. Sets past the table are plain random. */
static inline vtr_vector vtr_sampler_draw(const vtr_sampler *sampler, uint32_t set) {
    typedef uint64_t pair __attribute__((vector_size(16)));
    const bool is_tabled = set < VTR_SOBOL_SETS;
    const uint64_t low =
        vtr_mix_bits((is_tabled ? sampler->shift_seed : sampler->path_seed) + set * 0x9e3779b97f4a7c15u);
    const uint64_t high = (low ^ low >> 29) * 0xd1342543de82ef95u;
    vtr_lane_bits bits = (vtr_lane_bits)(pair){low, high ^ high >> 32};
    if (is_tabled)
        bits ^= sampler->point[set];
    return __builtin_convertvector((vtr_lane_mask)(bits >> 8), vtr_vector) * 0x1p-24f;
}

/* Another number in [0, 1), as good as independent of the first. */
static inline float vtr_mix_fraction(float random) {
    return (float)(vtr_mix_bits((uint32_t)(random * 0x1p24f) + 1u) >> 40) * 0x1p-24f;
}

/* True with that chance. `*random` is left evenly spread in [0, 1), for the next choice. */
static inline bool vtr_choose(float *random, float chance) {
    const bool is_chosen = *random < chance;
    const float rest = is_chosen ? *random / chance : (*random - chance) / (1 - chance);
    *random = VTR_MIN(rest, VTR_BELOW_ONE);
    return is_chosen;
}

/* The cosine and sine of 2 pi `turns`, for 0 to 1 turns, within 1e-6. It is several times as quick as sincosf. */
static inline vtr_vector vtr_on_circle(float turns) {
    /* Both are the sine of something within a quarter turn of 0. */
    const float quarter_later = turns < 0.25f ? turns + 0.75f : turns - 0.25f;
    const vtr_vector x = vec_xyz(fabsf(turns - 0.5f) - 0.25f, fabsf(quarter_later - 0.5f) - 0.25f, 0) * (2 * VTR_PI);
    const vtr_vector s = x * x;
    return x * (1 + s * (-1.f / 6 + s * (1.f / 120 + s * (-1.f / 5040 + s * (1.f / 362880 + s * (-1.f / 39916800))))));
}

/* A unit vector with that z. */
static inline vtr_vector vtr_on_sphere(float z, float turns) {
    return vtr_on_circle(turns) * sqrtf(VTR_MAX(1 - z * z, 0)) + vec_xyz(0, 0, z);
}

static inline vtr_vector vtr_in_disc(float u, float v) {
    return vtr_on_circle(v) * sqrtf(u);
}

/* About +Z, with density z / pi. */
static inline vtr_vector vtr_cosine_direction(float u, float v) {
    return vtr_in_disc(u, v) + vec_xyz(0, 0, sqrtf(1 - u));
}

/* Evenly within the cone about +Z whose cosine is 1 - `versine`; a narrow one keeps its precision that way. */
static inline vtr_vector vtr_cone_direction(float versine, float u, float v) {
    const float drop = versine * u;
    return vtr_on_circle(v) * sqrtf(drop * (2 - drop)) + vec_xyz(0, 0, 1 - drop);
}

/* Multiple importance sampling (MIS) by the power heuristic: the share of the way of sampling that has density `own`.
 */
static inline float vtr_mis_weight(float own, float other) {
    const float ratio = other / own;
    return 1 / (1 + ratio * ratio);
}

#endif
