#version 460
// Moves into the picture the slots that lie behind a limit, and have not been moved yet.
#include "render/forward/kbuffer_colors.glsl"

layout(constant_id = CONSTANT_KBUFFER_ALL_ELSEWHERE) const bool ALL_ELSEWHERE = false;
layout(constant_id = CONSTANT_KBUFFER_LIMITED) const bool LIMITED = false;
layout(binding = BINDING_KBUFFER_LIMIT) uniform sampler2D limit_depth;
layout(early_fragment_tests) in;
layout(location = 0) out vec4 out_radiance;

void main() {
    float depth = LIMITED ? texelFetch(limit_depth, ivec2(gl_FragCoord.xy), 0).r : 0.0;
    uint limit = depth > 0.0 ? key_of(depth) : ALL_ELSEWHERE ? KEY_COMPOSITED : 0u, chosen = 0;
    for (int slot = 0; slot < SLOTS; slot++) {
        uint key = key_array(keys_address).at[key_index(slot)];
        if (key != 0 && key < limit) {
            chosen |= 1u << slot;
            key_array(keys_address).at[key_index(slot)] = key | KEY_COMPOSITED;
        }
    }
    out_radiance = composite_slots(chosen);
}
