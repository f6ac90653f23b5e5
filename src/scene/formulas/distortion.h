/* Brown and Conrady's lens distortion, as OpenCV has it. A point is (pixel - centre) / focal length, with y down.
 * `radial` is k1, k2 and k3. `tangential` is p1, p2, and the radius at which the polynomial folds back on itself. */
#ifndef VTR_FORMULAS_DISTORTION_H
#define VTR_FORMULAS_DISTORTION_H
#include "scene/formulas/language.h"

#define UNDISTORTION_STEPS 16

FORMULA float radial_gain(vtr_vector radial, float radius_squared) {
    return 1.0f + radius_squared * (radial[0] + radius_squared * (radial[1] + radius_squared * radial[2]));
}

/* Where the lens puts what a pinhole would show at (x, y). */
FORMULA vtr_vector distorted(vtr_vector radial, vtr_vector tangential, float x, float y) {
    float r2 = x * x + y * y, gain = radial_gain(radial, r2);
    return vec_xyz(x * gain + 2.0f * tangential[0] * x * y + tangential[1] * (r2 + 2.0f * x * x),
                   y * gain + 2.0f * tangential[1] * x * y + tangential[0] * (r2 + 2.0f * y * y), 0.0f);
}

/* The way back, by Newton's method. The third number is 1, or 0 where no ray reaches. */
FORMULA vtr_vector undistorted(vtr_vector radial, vtr_vector tangential, float seen_x, float seen_y) {
    float x = 0.0f, y = 0.0f, step_x = seen_x, step_y = seen_y;
    float tolerance = 1e-12f * (seen_x * seen_x + seen_y * seen_y) + 1e-30f;
    for (int i = 0; i < UNDISTORTION_STEPS; i++) {
        /* A step across the fold would find the other root. */
        float reach = sqrtf(squared(x + step_x) + squared(y + step_y));
        float shrink = reach > tangential[2] ? 0.5f * (sqrtf(x * x + y * y) + tangential[2]) / reach : 1.0f;
        x = (x + step_x) * shrink;
        y = (y + step_y) * shrink;
        vtr_vector now = distorted(radial, tangential, x, y);
        float miss_x = seen_x - now[0], miss_y = seen_y - now[1];
        if (miss_x * miss_x + miss_y * miss_y <= tolerance)
            return vec_xyz(x, y, 1.0f);
        float r2 = x * x + y * y, gain = radial_gain(radial, r2);
        float slope = 2.0f * radial[0] + r2 * (4.0f * radial[1] + 6.0f * r2 * radial[2]);
        float xx = gain + slope * x * x + 2.0f * tangential[0] * y + 6.0f * tangential[1] * x;
        float yy = gain + slope * y * y + 6.0f * tangential[0] * y + 2.0f * tangential[1] * x;
        float xy = slope * x * y + 2.0f * (tangential[0] * x + tangential[1] * y);
        float determinant = VTR_MAX(xx * yy - xy * xy, 1e-6f);
        step_x = (yy * miss_x - xy * miss_y) / determinant;
        step_y = (xx * miss_y - xy * miss_x) / determinant;
    }
    return vec_xyz(x, y, 0.0f);
}

#endif
