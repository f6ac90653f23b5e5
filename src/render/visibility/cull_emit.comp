#version 460
// Step 3: writes one indirect draw for each run of neighbouring meshlets that passed.
#include "render/bindings.h"
#include "render/visibility/cull.glsl"

struct draw_command {
    uint index_count, instance_count, first_index, vertex_offset, first_instance;
};

layout(binding = BINDING_CULL_LAUNCH, std430) readonly buffer launch_block {
    uint groups[3], task_count;
};
layout(binding = BINDING_CULL_TASKS, std430) readonly buffer task_block {
    cull_task tasks[];
};
layout(binding = BINDING_CULL_MASKS, std430) readonly buffer mask_block {
    uint masks[];
};
layout(binding = BINDING_CULL_TREE, std430) readonly buffer tree_block {
    uint tree[];
};
layout(binding = BINDING_CULL_COUNTS, std430) buffer count_block {
    uint counts[];
};
layout(binding = BINDING_CULL_COMMANDS, std430) writeonly buffer command_block {
    draw_command commands[];
};

void main() {
    if (gl_GlobalInvocationID.x >= task_count)
        return;
    cull_task task = tasks[gl_GlobalInvocationID.x];
    uint word = instances[task.instance].first_word + task.word_and_count / 64, mask = masks[word];
    if (mask == 0)
        return;
    gpu_batch batch = batches[instances[task.instance].batch];
    uint command = batch.first_command;
    for (uint node = word - batch.first_word; node > 0; node &= node - 1)
        command += tree[batch.first_word + node - 1];

    meshlet_array meshlets = meshlet_array(task.meshlets);
    uint first = task.word_and_count / 64 * MESHLETS_PER_WORD, index_total = 0;
    for (uint starts = run_starts(mask), ends = mask & ~(mask >> 1); starts != 0;
         starts &= starts - 1, ends &= ends - 1) {
        uint first_index = meshlets.at[first + findLSB(starts)].first_index, last = first + findLSB(ends);
        uint index_count = meshlets.at[last].first_index + meshlets.at[last].index_count - first_index;
        commands[command++] = draw_command(index_count, 1, first_index, 0, task.instance);
        index_total += index_count;
    }
    if ((instances[task.instance].flags & INSTANCE_TRIANGLES) != 0)
        atomicAdd(counts[0], index_total / 3);
}
