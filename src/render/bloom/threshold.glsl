#include "render/bloom/threshold.h"
#include "render/shared/maths.glsl"

// Without a limit, a glint of the sun that comes and goes between frames would light up the whole picture.
const float BRIGHTEST_GLOWING = 256.0;

// The light that a pixel gives up to the glow.
vec3 glowing_part(gpu_bloom_threshold threshold, vec3 radiance) {
    float peak = max_of(radiance), above = clamp(peak - threshold.knee_start, 0.0, BRIGHTEST_GLOWING);
    float in_knee = min(above, threshold.knee_width);
    return radiance *
           ((square(in_knee) * threshold.knee_curvature + above - in_knee) * threshold.strength / max(peak, 1e-6));
}
