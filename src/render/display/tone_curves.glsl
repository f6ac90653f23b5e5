#include "render/shared/maths.glsl"
#include "scene/formulas/tone_curves.h"

vec3 srgb_from_linear(vec3 linear) {
    return mix(srgb_above_toe(linear), SRGB_TOE_SLOPE * linear, lessThan(linear, vec3(SRGB_TOE_END)));
}
