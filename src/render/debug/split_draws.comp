#version 460
// Culling joins neighbouring meshlets into one draw. This parts them again, and labels each. A workgroup's x is a
// batch.
#include "render/bindings.h"
#include "render/debug/views.h"
#include "render/device_scene/instance.glsl"
#include "render/shared/opaque.glsl"
#include "render/visibility/cull.h"

struct indexed_draw {
    uint index_count, instance_count, first_index, vertex_offset, first_instance;
};

layout(local_size_x = 64) in;
layout(binding = BINDING_SPLIT_COUNTS, std430) readonly buffer count_block {
    uint counts[];
};
layout(binding = BINDING_SPLIT_COMMANDS, std430) readonly buffer command_block {
    indexed_draw commands[];
};
layout(binding = BINDING_SPLIT_BATCHES, std430) readonly buffer batch_block {
    uvec2 first_and_capacity[];
};
layout(binding = BINDING_SPLIT_NEW_COUNTS, std430) buffer new_count_block {
    uint new_counts[];
};
layout(binding = BINDING_SPLIT_NEW_COMMANDS, std430) writeonly buffer new_command_block {
    indexed_draw new_commands[];
};
layout(push_constant) uniform push_block {
    uint view, phase;
    uint growth; // Room for new draws, for each old one's.
};

// The first of a level's meshlets that does not start before `first_index`.
uint find_meshlet(gpu_lod lod, uint first_index) {
    uint low = 0, high = lod.meshlet_count - 1;
    while (low < high) {
        uint middle = (low + high) / 2;
        if (meshlet_array(lod.meshlets).at[middle].first_index < first_index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void split(indexed_draw draw, uint batch, uvec2 room) {
    uint instance = draw.first_instance;
    for (uint level = 0; level < instances[instance].lod_count; level++) {
        gpu_lod lod = lod_array(instances[instance].lods).at[level];
        meshlet_array meshlets = meshlet_array(lod.meshlets);
        for (uint i = find_meshlet(lod, draw.first_index);
             i < lod.meshlet_count && meshlets.at[i].first_index - draw.first_index < draw.index_count; i++) {
            uint label = opaque(view) == VIEW_LOD             ? level
                         : opaque(view) == VIEW_CULLING_PHASE ? phase
                                                              : i + 29 * instance;
            uint place = atomicAdd(new_counts[batch], 1);
            if (place < room.y)
                new_commands[room.x + place] =
                    indexed_draw(meshlets.at[i].index_count, 1, meshlets.at[i].first_index, draw.vertex_offset,
                                 instance | (label & 63u) << LABEL_SHIFT);
            else
                atomicMin(new_counts[batch], room.y);
        }
    }
}

void main() {
    uint batch = gl_WorkGroupID.x;
    uvec2 room = first_and_capacity[batch];
    for (uint i = gl_WorkGroupID.y * 64 + gl_LocalInvocationID.x; i < counts[CULL_COUNTS_BEFORE_BATCHES + batch];
         i += gl_NumWorkGroups.y * 64)
        split(commands[room.x + i], batch, room * growth);
}
