#version 460
// Writes the dispatch of each level of the depth pyramid, with no groups if nothing has been drawn since it was built.
#include "render/bindings.h"
#include "render/visibility/cull.h"

layout(local_size_x = PYRAMID_MOST_LEVELS) in;
layout(binding = BINDING_PYRAMID_COUNTS, std430) readonly buffer count_block {
    uint triangle_count, meshlet_count;
};
layout(binding = BINDING_PYRAMID_DISPATCHES, std430) writeonly buffer dispatch_block {
    uvec4 dispatches[];
};
layout(push_constant) uniform push_block {
    uvec2 size_px;
};

void main() {
    uint level = gl_LocalInvocationIndex;
    uvec2 last_texel = (size_px - 1) >> (level + PYRAMID_FIRST_SHIFT);
    dispatches[level] =
        uvec4(last_texel / uvec2(PYRAMID_GROUP_WIDTH, PYRAMID_GROUP_HEIGHT) + 1, 1, 0) * min(meshlet_count, 1u);
}
