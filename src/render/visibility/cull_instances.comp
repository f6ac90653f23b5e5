#version 460
// Step 1: tests each instance, chooses its level of detail, and lists its tasks.
#include "render/bindings.h"
#include "render/visibility/cull.glsl"

layout(binding = BINDING_CULL_LAUNCH, std430) buffer launch_block {
    uint groups[3], task_count;
};
layout(binding = BINDING_CULL_TASKS, std430) writeonly buffer task_block {
    cull_task tasks[];
};

uint choose_level(uint index, mat4x3 world_from_object) {
    mat3 linear = mat3(world_from_object);
    float scale = sqrt(max(dot(linear[0], linear[0]), max(dot(linear[1], linear[1]), dot(linear[2], linear[2]))));
    vec4 depth_row = transpose(view.clip_from_world)[3];
    float nearest = dot(depth_row, vec4(world_from_object * vec4(instances[index].center, 1.0), 1.0)) -
                    dot(abs(depth_row.xyz * linear), instances[index].half_size);
    float allowed = view.lod_error * nearest / scale;
    // A coarser level would lose relief that is large enough to see.
    allowed = instances[index].displacement_m > 2.0 * view.lod_error * nearest && instances[index].displacement_m > 0.0
                  ? 0.0
                  : allowed;
    lod_array lods = lod_array(instances[index].lods);
    uint level = instances[index].lod_count - 1;
    while (level > 0 && !(lods.at[level].error < allowed))
        level--;
    return level;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index == 0)
        groups[1] = groups[2] = 1;
    if (index >= view.instance_count || (instances[index].flags & view.classes) == 0)
        return;
    vec3 center = instances[index].center, half_size = instances[index].half_size + bend_margin(index);
    mat3x4 rows = instances[index].world_from_object;
    if (!in_frustum(clip_from_object(view.clip_from_world, rows), center, half_size) ||
        is_occluded(index, pyramid_clip_from_object(index), center, half_size))
        return;
    gpu_lod lod = lod_array(instances[index].lods).at[choose_level(index, matrix_from_rows(rows))];
    uint word_count = (lod.meshlet_count + MESHLETS_PER_WORD - 1) / MESHLETS_PER_WORD;
    uint first = atomicAdd(task_count, word_count);
    atomicMax(groups[0], (first + word_count + CULL_GROUP_SIZE - 1) / CULL_GROUP_SIZE);
    for (uint word = 0; word < word_count; word++)
        tasks[first + word] = cull_task(
            lod.meshlets, index, word * 64 + min(lod.meshlet_count - word * MESHLETS_PER_WORD, MESHLETS_PER_WORD));
}
