// For the passes that follow the filling of the k-buffer.
#include "render/forward/kbuffer.glsl"

layout(binding = BINDING_KBUFFER_COLORS + 0) uniform sampler2D slot_0;
layout(binding = BINDING_KBUFFER_COLORS + 1) uniform sampler2D slot_1;
layout(binding = BINDING_KBUFFER_COLORS + 2) uniform sampler2D slot_2;
layout(binding = BINDING_KBUFFER_COLORS + 3) uniform sampler2D slot_3;
layout(binding = BINDING_KBUFFER_COLORS + 4) uniform sampler2D slot_4;
layout(binding = BINDING_KBUFFER_COLORS + 5) uniform sampler2D slot_5;
layout(push_constant) uniform push_block {
    uvec2 keys_address;
};

// The chosen slots, a bit for each, laid over one another. Premultiplied.
vec4 composite_slots(uint chosen) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 sum = vec4(0.0);
#define ADD_SLOT(slot, image)                                                                                          \
    if (slot < SLOTS && (chosen & 1u << slot) != 0)                                                                    \
    sum += (1.0 - sum.a) * texelFetch(image, pixel, 0)
    ADD_SLOT(0, slot_0);
    ADD_SLOT(1, slot_1);
    ADD_SLOT(2, slot_2);
    ADD_SLOT(3, slot_3);
    ADD_SLOT(4, slot_4);
    ADD_SLOT(5, slot_5);
#undef ADD_SLOT
    return sum;
}

// What to blend over the picture for this fragment's premultiplied `color` to end up under the blended surfaces that
// are in the picture already, but in front of it. Blending dims those too, so that share of them is added again.
vec4 slip_under_blended(vec4 color) {
    if (SLOTS == 0)
        return color;
    uint in_front = 0;
    for (int slot = 0; slot < SLOTS; slot++)
        in_front |= uint(key_array(keys_address).at[key_index(slot)] > (key_of(gl_FragCoord.z) | KEY_COMPOSITED))
                    << slot;
    vec4 front = composite_slots(in_front);
    return vec4(color.rgb * (1.0 - front.a) + front.rgb * color.a, color.a);
}
