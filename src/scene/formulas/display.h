/* What is added to a picture on its way to the display: the backdrop, bloom and dither. */
#ifndef VTR_FORMULAS_DISPLAY_H
#define VTR_FORMULAS_DISPLAY_H
#include "scene/formulas/language.h"

/* How far the backdrop has gone from its middle's colour to its corners', at these shares of the picture. */
FORMULA float backdrop_falloff(float across, float down) {
    return 1.8f * (squared(across - 0.5f) + squared(down - 0.45f));
}

/* The light that a pixel gives up to the glow. The threshold's knee is a parabola that starts at `knee`, and meets the
 * straight line as much later. Without a limit, a glint of the sun that comes and goes between frames would light up
 * the whole picture. */
FORMULA vtr_vector glow_above_knee(vtr_vector radiance, float knee, float curvature, float strength) {
    const float brightest_glowing = 256.0f;
    float peak = vec_largest(radiance), above = VTR_CLAMP(peak - knee, 0.0f, brightest_glowing);
    float in_knee = VTR_MIN(above, knee);
    return radiance * ((squared(in_knee) * curvature + above - in_knee) * strength / VTR_MAX(peak, 1e-6f));
}

FORMULA float bloom_knee(float threshold) {
    return threshold * 2.0f / 3.0f;
}

FORMULA float bloom_curvature(float knee) {
    return 0.5f / VTR_MAX(knee, 1e-6f);
}

/* The coarsest level of bloom has about this many texels along the shorter side, so the glow is the same at any
 * resolution. */
#define BLOOM_FEWEST_TEXELS 16
#define BLOOM_MOST_LEVELS 10

#define DITHER_LEVELS 0.94f

#endif
