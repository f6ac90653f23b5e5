/* Feature lines, found between neighbouring samples of the picture (Saito and Takahashi 1990). */
#ifndef VTR_FORMULAS_EDGES_H
#define VTR_FORMULAS_EDGES_H
#include "scene/formulas/language.h"

/* True if a crease or a step lies between two points of one part. `apart` leads from the first to the second, whose
 * rays are `spacing_m` from each other there. A chord of a smooth surface is at right angles to the mean of its ends'
 * normals, however it curves and slants; a step is not. Smoothed normals lean from their facets, which is allowed
 * for. */
FORMULA bool is_crease_or_step(vtr_vector first_normal, vtr_vector second_normal, vtr_vector apart, float spacing_m,
                               float crease_cosine) {
    const float allowed_lean = 0.2f;
    float rise_m = 0.5f * vec_dot(first_normal + second_normal, apart);
    return vec_dot(first_normal, second_normal) < crease_cosine ||
           squared(rise_m) > squared(spacing_m) + squared(allowed_lean) * vec_dot(apart, apart);
}

#endif
