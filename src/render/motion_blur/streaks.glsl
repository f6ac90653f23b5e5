#include "render/motion_blur/streaks.h"

layout(push_constant) uniform push_block {
    gpu_streaks streaks;
};

vec2 longer(vec2 a, vec2 b) {
    return dot(b, b) > dot(a, a) ? b : a;
}
