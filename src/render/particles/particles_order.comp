#version 460
// The end of the sort. One invocation goes through a chunk in turn, so equal depths keep their order, and the picture
// does not depend on how the device schedules its work.
#include "render/bindings.h"
#include "render/particles/particle.h"

layout(local_size_x = PARTICLE_GROUP_SIZE) in;
layout(binding = BINDING_SORT_KEYS, std430) readonly buffer key_block {
    uint keys[];
};
layout(binding = BINDING_SORT_TABLE, std430) buffer table_block {
    uint table[];
};
layout(binding = BINDING_SORT_ORDER, std430) writeonly buffer order_block {
    uint order[];
};
layout(binding = BINDING_PARTICLE_DRAW, std430) readonly buffer draw_block {
    gpu_particle_draw draw;
};
layout(push_constant) uniform push_block {
    uint sprite_count;
};

void main() {
    uint chunk = gl_GlobalInvocationID.x;
    for (uint i = chunk * SORT_CHUNK; i < min((chunk + 1) * SORT_CHUNK, sprite_count); i++) {
        uint slice = keys[i];
        if (slice < SORT_SLICES)
            order[draw.slice_starts[slice] + table[chunk * SORT_SLICES + slice]++] = i;
    }
}
