/* Repeatable randomness. Stored scene files depend on these exact values. */
#ifndef VTR_ASSET_NOISE_H
#define VTR_ASSET_NOISE_H
#include "base/maths.h"

uint32_t vtr_scramble(uint32_t seed, uint32_t index);
/* In [0, 1). */
float vtr_random_share(uint32_t seed, uint32_t index);
/* Smooth, from -1 to 1, with features one unit across. With a `period` above 0, it repeats in x and y. */
float vtr_noise(uint32_t seed, vec3s point, int period);
/* Octaves of it, each half as large and half as strong. */
float vtr_fractal_noise(uint32_t seed, vec3s point, int period, int octaves);

#endif
