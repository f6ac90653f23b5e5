#include "pathtracer/sampler.h"

enum { POINT_BITS = 10 };
_Static_assert(1 << POINT_BITS == VTR_SOBOL_POINTS, "each bit of a point's index has a direction number");

/* Sobol's recurrence, with the polynomials x + 1, x^2 + x + 1 and x^3 + x + 1, and Joe and Kuo's first numbers. */
static void fill_directions(uint32_t directions[4][POINT_BITS]) {
    uint32_t m[4][POINT_BITS] = {{1}, {1}, {1, 3}, {1, 3, 1}};
    for (int k = 1; k < POINT_BITS; k++) {
        m[0][k] = 1;
        m[1][k] = m[1][k - 1] << 1 ^ m[1][k - 1];
        if (k >= 2)
            m[2][k] = m[2][k - 1] << 1 ^ m[2][k - 2] << 2 ^ m[2][k - 2];
        if (k >= 3)
            m[3][k] = m[3][k - 2] << 2 ^ m[3][k - 3] << 3 ^ m[3][k - 3];
    }
    for (int dimension = 0; dimension < 4; dimension++)
        for (int k = 0; k < POINT_BITS; k++)
            directions[dimension][k] = m[dimension][k] << (POINT_BITS - 1 - k);
}

/* Owen's scrambling of every number of POINT_BITS bits: each bit flips by a coin that the bits above it choose. */
static void fill_permutation(uint64_t seed, uint32_t permuted[VTR_SOBOL_POINTS]) {
    permuted[0] = 0;
    for (size_t count = 1; count < VTR_SOBOL_POINTS; count *= 2) {
        for (size_t above = count; above-- > 0;) {
            const uint32_t first = permuted[above] << 1 | (vtr_mix_bits(seed << 32 | (count + above)) & 1);
            permuted[2 * above] = first;
            permuted[2 * above + 1] = first ^ 1;
        }
    }
}

void vtr_sobol_table_fill(vtr_sobol_table *table) {
    uint32_t directions[4][POINT_BITS], plain[4][VTR_SOBOL_POINTS] = {{0}};
    fill_directions(directions);
    for (int dimension = 0; dimension < 4; dimension++)
        for (uint32_t i = 1; i < VTR_SOBOL_POINTS; i++)
            plain[dimension][i] = plain[dimension][i & (i - 1)] ^ directions[dimension][__builtin_ctz(i)];
    uint64_t seed = 1;
    for (uint32_t set = 0; set < VTR_SOBOL_SETS; set++) {
        /* Scrambling the order too keeps each aligned run of points stratified, and makes the sets independent. */
        uint32_t order[VTR_SOBOL_POINTS], scrambled[VTR_SOBOL_POINTS];
        fill_permutation(seed++, order);
        for (int dimension = 0; dimension < 4; dimension++) {
            fill_permutation(seed++, scrambled);
            for (uint32_t i = 0; i < VTR_SOBOL_POINTS; i++)
                table->points[i][set][dimension] = scrambled[plain[dimension][order[i]]] << (32 - POINT_BITS) |
                                                   (uint32_t)(vtr_mix_bits(~(seed << 32 | i)) >> (32 + POINT_BITS));
        }
    }
}
