#include "asset/procedural/noise.h"

uint32_t vtr_scramble(uint32_t seed, uint32_t index) {
    uint32_t bits = (seed + 0x632be5abu) * 0x9e3779b1u ^ index * 0x85ebca77u;
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

float vtr_random_share(uint32_t seed, uint32_t index) {
    return (float)(vtr_scramble(seed, index) >> 8) / 16777216.0f;
}

static uint32_t wrapped(int cell, int period) {
    return (uint32_t)(period > 0 ? (cell % period + period) % period : cell);
}

float vtr_noise(uint32_t seed, vec3s point, int period) {
    uint32_t cells[3][2];
    float weights[3][2], sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        const float at = fminf(fmaxf(point.raw[axis], -1e9f), 1e9f), low = floorf(at), t = at - low;
        weights[axis][1] = t * t * t * (t * (6 * t - 15) + 10);
        weights[axis][0] = 1 - weights[axis][1];
        for (int side = 0; side < 2; side++)
            cells[axis][side] = wrapped((int)low + side, axis < 2 ? period : 0);
    }
    for (int corner = 0; corner < (weights[2][1] > 0 ? 8 : 4); corner++) {
        const int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        sum += weights[0][x] * weights[1][y] * weights[2][z] *
               vtr_random_share(seed, cells[0][x] + 7919 * cells[1][y] + 15485863 * cells[2][z]);
    }
    return 2 * sum - 1;
}

float vtr_fractal_noise(uint32_t seed, vec3s point, int period, int octaves) {
    float sum = 0;
    for (int i = 0; i < octaves; i++)
        sum += vtr_noise(seed + (uint32_t)i, glms_vec3_scale(point, (float)(1 << i)), period << i) / (float)(2 << i);
    return sum;
}
