/* The formulas in this folder are compiled twice, as C for the path tracer and as GLSL for the rasteriser. They are
 * written with C's names, which this gives to GLSL. Every number needs its `f`. */
#ifndef VTR_FORMULAS_LANGUAGE_H
#define VTR_FORMULAS_LANGUAGE_H

#ifdef __STDC_VERSION__
#include "base/vector.h"
#define FORMULA static inline
#else
#define FORMULA
#define VTR_PI 3.14159265359f
#define VTR_MIN min
#define VTR_MAX max
#define VTR_CLAMP clamp
#define sqrtf sqrt
#define powf pow
#define expf exp
#define cosf cos
#define log2f log2
#define vtr_vector vec3
#define vec_xyz vec3
#define vec_all vec3
#define vec_min min
#define vec_max max
#define vec_clamp clamp
#define vec_mix mix
#define vec_sqrt sqrt
#define vec_dot dot
#define vec_largest(v) max((v).x, max((v).y, (v).z))
#define vec_least(v) min((v).x, min((v).y, (v).z))
#endif

FORMULA float squared(float x) {
    return x * x;
}

FORMULA float lerp(float a, float b, float share) {
    return a + (b - a) * share;
}

FORMULA float clamp_share(float x) {
    return VTR_CLAMP(x, 0.0f, 1.0f);
}

/* A matrix, given row by row, times a colour. */
FORMULA vtr_vector rows_times(vtr_vector first, vtr_vector second, vtr_vector third, vtr_vector color) {
    return vec_xyz(vec_dot(first, color), vec_dot(second, color), vec_dot(third, color));
}

#endif
