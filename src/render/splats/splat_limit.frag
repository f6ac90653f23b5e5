#version 460
// The depth behind which blended surfaces go under the splats, however thin those are; 0 where there are none.
#include "render/splats/layer.glsl"

layout(location = 0) out float out_depth;

void main() {
    out_depth = depth_of(splat_depth_m(0.5 * FAINTEST_ALPHA));
}
