// The k-buffer: for each pixel, the depths of its nearest blended surfaces in falling order, and a colour for each.
#ifndef KBUFFER_GLSL
#define KBUFFER_GLSL
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#include "render/bindings.h"
#include "render/shared/frame.glsl"

layout(constant_id = CONSTANT_KBUFFER_SLOTS) const int SLOTS = 0;

// A key is a depth's bits, which sort as the depth does; 0 in an empty slot.
layout(buffer_reference, std430, buffer_reference_align = 4) buffer key_array {
    uint at[];
};
const uint KEY_COMPOSITED = 1u << 31; // The slot's colour has gone into the picture.

uint key_of(float depth) {
    return max(floatBitsToUint(abs(depth)), 1u);
}

uint key_index(int slot) {
    return (uint(gl_FragCoord.y) * uint(frame.size_px.x) + uint(gl_FragCoord.x)) * uint(SLOTS) + uint(slot);
}

#endif
