// What blended surfaces and glass share.
#include "render/shading/layered.glsl"

layout(push_constant) uniform push_block {
    layout(offset = 64) float instance_scale;
};
layout(location = 0) out vec4 out_radiance;

float coverage_of(surface s) {
    return HAS(MATERIAL_BLENDED) ? s.alpha : HAS(MATERIAL_MASKED) && s.alpha < material.alpha_cutoff ? 0.0 : 1.0;
}
