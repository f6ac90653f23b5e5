#version 460
// Sorts depths into the pixel's slots. Each slot keeps the greatest key that it is offered and passes the other on, so
// the outcome does not depend on the order in which fragments arrive (Liu et al., "FreePipe", I3D 2010).
#include "render/forward/kbuffer_fragment.glsl"

void main() {
    bool belongs = belongs_in_kbuffer(coverage_of(saturate(material_base_color().a)), nearest_coplanar_depth());
    uint key = belongs ? key_of(gl_FragCoord.z) : 0u;
    for (int slot = 0; slot < SLOTS; slot++) {
        if (key != 0) {
            uint held = atomicMax(key_array(keys_address).at[key_index(slot)], key);
            key = held == key ? 0u : min(held, key);
        }
    }
    // The depth target only marks the pixels that later passes need visit.
    gl_FragDepth = 1.0;
    if (!belongs)
        discard;
}
