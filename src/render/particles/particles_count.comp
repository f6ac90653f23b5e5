#version 460
// The middle of a counting sort: turns each slice's counts into starts, and writes the commands that draw the result.
#include "render/bindings.h"
#include "render/particles/particle.h"
#include "render/shared/opaque.glsl"

layout(local_size_x = SORT_SLICES) in;
layout(binding = BINDING_SORT_TABLE, std430) buffer table_block {
    uint table[];
};
layout(binding = BINDING_PARTICLE_DRAW, std430) writeonly buffer draw_block {
    gpu_particle_draw draw;
};
layout(push_constant) uniform push_block {
    uint sprite_count;
};

shared uint totals[SORT_SLICES];

void main() {
    uint slice = gl_LocalInvocationIndex, total = 0, start = 0;
    for (uint chunk = 0; chunk * SORT_CHUNK < opaque(sprite_count); chunk++) {
        uint count = table[chunk * SORT_SLICES + slice];
        table[chunk * SORT_SLICES + slice] = total;
        total += count;
    }
    totals[slice] = total;
    barrier();
    for (uint i = 0; i < slice; i++)
        start += totals[i];
    draw.slice_starts[slice] = start;
    if (slice == SORT_SLICES - 1) {
        draw.sprite_count = start + total;
        draw.vertex_count = 6 * (start + total);
        draw.groups_x = (start + total + PARTICLE_GROUP_SIZE - 1) / PARTICLE_GROUP_SIZE;
        draw.instance_count = draw.groups_y = draw.groups_z = 1;
        draw.first_vertex = draw.first_instance = 0;
    }
}
