#version 460
#extension GL_EXT_control_flow_attributes : require
// Sorts depths into the pixel's slots. Each slot keeps the greatest key that it is offered and passes the other on, so
// the outcome does not depend on the order in which fragments arrive (Liu et al., "FreePipe", I3D 2010).
#include "render/forward/kbuffer_fragment.glsl"

void main() {
    bool belongs = belongs_in_kbuffer(coverage_of(saturate(material_base_color().a)), nearest_coplanar_depth());
    uint key = belongs ? key_of(gl_FragCoord.z) : 0u;
    // Unrolled, it would cost a CPU driver every slot, where most fragments stop at the first.
    [[dont_unroll]] for (int slot = 0; slot < SLOTS; slot++) {
        uint held = key != 0 ? atomicMax(key_array(keys_address).at[key_index(slot)], key) : 0u;
        key = held == key ? 0u : min(held, key);
        if (key == 0)
            break;
    }
    // The depth target only marks the pixels that later passes need visit.
    gl_FragDepth = 1.0;
    if (!belongs)
        discard;
}
