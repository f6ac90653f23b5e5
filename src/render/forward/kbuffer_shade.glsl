// Blends a fragment into the one of TARGET_COUNT targets that is its slot. The last takes all that lie deeper, too.
#include "render/forward/dimming.glsl"
#include "render/forward/kbuffer_fragment.glsl"

layout(early_fragment_tests) in;
layout(location = 0) out vec4 out_slots[TARGET_COUNT];

void main() {
    float coplanar_depth = nearest_coplanar_depth(), coverage;
    vec4 color = shade_dimming_surface(coverage);
    int own_slot = 0;
    for (int slot = 0; slot < TARGET_COUNT - 1; slot++)
        own_slot += int(key_array(keys_address).at[key_index(slot)] > key_of(coplanar_depth));
    for (int slot = 0; slot < TARGET_COUNT; slot++)
        out_slots[slot] = slot == own_slot ? color : vec4(0.0);
    if (!belongs_in_kbuffer(coverage, coplanar_depth))
        discard;
}
