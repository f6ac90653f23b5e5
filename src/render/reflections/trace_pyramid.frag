#version 460
#include "render/bindings.h"
#include "render/reflections/slab.glsl"

layout(constant_id = CONSTANT_RAYS_FROM_DEPTH) const bool FROM_DEPTH = false;
layout(binding = BINDING_RAYS_SOURCE) uniform sampler2D source;
layout(location = 0) out vec2 out_front_and_back;

vec2 slab_at(ivec2 pixel) {
    ivec2 last = ivec2(frame.size_px) - 1;
    return all(lessThanEqual(pixel, last)) ? slab_of(texelFetch(source, min(pixel, last), 0).r) : NO_SLAB;
}

void main() {
    vec2 range = NO_SLAB;
    for (int i = 0; i < 4; i++) {
        ivec2 texel = 2 * ivec2(gl_FragCoord.xy) + ivec2(i & 1, i >> 1);
        vec2 finer = FROM_DEPTH ? slab_at(texel) : texelFetch(source, texel, 0).rg;
        range = vec2(max(range.x, finer.x), min(range.y, finer.y));
    }
    out_front_and_back = range;
}
