// What blended surfaces and glass share.
#ifndef SEE_THROUGH_GLSL
#define SEE_THROUGH_GLSL
#include "render/geometry/coverage.glsl"

layout(push_constant) uniform push_block {
    layout(offset = 64) uvec2 keys_address; // The k-buffer's.
    float instance_scale;
};

float coverage_of(float alpha) {
    return HAS(MATERIAL_BLENDED) ? alpha : is_cut_out(alpha, true) ? 0.0 : 1.0;
}

#endif
