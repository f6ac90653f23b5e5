#version 460
// One level of the depth pyramid: each texel is the farthest of those under it.
#include "render/bindings.h"
#include "render/visibility/cull.h"

layout(local_size_x = PYRAMID_GROUP_WIDTH, local_size_y = PYRAMID_GROUP_HEIGHT) in;
layout(constant_id = CONSTANT_PYRAMID_SIDE) const int SIDE = 2;
layout(binding = BINDING_PYRAMID_SOURCE) uniform sampler2D source;
layout(binding = BINDING_PYRAMID_LEVEL, r32f) uniform writeonly image2D level;
layout(push_constant) uniform push_block {
    ivec2 source_size;
};

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel * SIDE, source_size)))
        return;
    float farthest = 1.0;
    if (SIDE == 4) {
        // The depth image is used whole, so the sampler's clamping covers its edges.
        for (int i = 0; i < 4; i++) {
            vec4 four = textureGather(source, vec2(texel * 4 + ivec2(i & 1, i >> 1) * 2 + 1) / vec2(source_size));
            farthest = min(min(farthest, min(four.x, four.y)), min(four.z, four.w));
        }
    } else {
        for (int i = 0; i < SIDE * SIDE; i++)
            farthest =
                min(farthest, texelFetch(source, min(texel * SIDE + ivec2(i % SIDE, i / SIDE), source_size - 1), 0).r);
    }
    imageStore(level, texel, vec4(farthest));
}
