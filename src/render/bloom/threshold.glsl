#include "render/bloom/threshold.h"
#include "render/shared/maths.glsl"
#include "scene/formulas/display.h"

vec3 glowing_part(gpu_bloom_threshold threshold, vec3 radiance) {
    return glow_above_knee(radiance, threshold.knee, threshold.knee_curvature, threshold.strength);
}
