#version 460
// Step 2: tests each task's meshlets, and counts the draws that they will need.
#include "render/bindings.h"
#include "render/visibility/cull.glsl"

layout(binding = BINDING_CULL_LAUNCH, std430) readonly buffer launch_block {
    uint groups[3], task_count;
};
layout(binding = BINDING_CULL_TASKS, std430) readonly buffer task_block {
    cull_task tasks[];
};
layout(binding = BINDING_CULL_EARLY_MASKS, std430) readonly buffer early_block {
    uint early_masks[];
};
layout(binding = BINDING_CULL_MASKS, std430) writeonly buffer mask_block {
    uint masks[];
};
layout(binding = BINDING_CULL_COUNTS, std430) buffer count_block {
    uint counts[];
};
layout(binding = BINDING_CULL_TREE, std430) buffer tree_block {
    uint tree[];
};

// Which way a triangle faces survives any affine map, so the test is made in object space.
bool faces_away(gpu_meshlet meshlet, vec4 eye_object) {
    vec3 from_eye = meshlet.center * eye_object.w - eye_object.xyz;
    float radius = length(meshlet.half_size) * eye_object.w;
    return dot(from_eye, meshlet.cone_axis) - radius > meshlet.cone_cutoff * (length(from_eye) + radius);
}

vec4 eye_in_object(mat4x3 world_from_object) {
    mat3 linear = mat3(world_from_object), adjugate = transpose(cofactors(linear));
    return vec4(adjugate * (view.eye.xyz - world_from_object[3] * view.eye.w) / determinant(linear), view.eye.w);
}

uint visible_meshlets(cull_task task) {
    if ((instances[task.instance].flags & INSTANCE_DEFORMED) != 0)
        return ~0u >> (MESHLETS_PER_WORD - task.word_and_count % 64);
    mat3x4 rows = instances[task.instance].world_from_object;
    mat4 clip_from_box = clip_from_object(view.clip_from_world, rows),
         pyramid_clip_from_box = pyramid_clip_from_object(task.instance);
    vec4 eye_object = eye_in_object(matrix_from_rows(rows));
    vec3 margin = bend_margin(task.instance);
    bool tests_cones =
        (TESTS & CULL_CONES) != 0 && margin == vec3(0.0) && (instances[task.instance].flags & INSTANCE_TWO_SIDED) == 0;
    uint mask = 0, first = task.word_and_count / 64 * MESHLETS_PER_WORD;
    for (uint i = 0; i < task.word_and_count % 64; i++) {
        gpu_meshlet meshlet = meshlet_array(task.meshlets).at[first + i];
        meshlet.half_size += margin;
        if (in_frustum(clip_from_box, meshlet.center, meshlet.half_size) &&
            !(tests_cones && faces_away(meshlet, eye_object)) &&
            !is_occluded(task.instance, pyramid_clip_from_box, meshlet.center, meshlet.half_size))
            mask |= 1u << i;
    }
    return mask;
}

void main() {
    if (gl_GlobalInvocationID.x >= task_count)
        return;
    cull_task task = tasks[gl_GlobalInvocationID.x];
    uint word = instances[task.instance].first_word + task.word_and_count / 64, mask = visible_meshlets(task);
    if ((TESTS & CULL_LATE) != 0)
        mask &= ~early_masks[word];
    if (mask == 0)
        return;
    uint batch_index = instances[task.instance].batch;
    gpu_batch batch = batches[batch_index];
    if (batch.most_runs == 1)
        mask = (~0u << findLSB(mask)) & (~0u >> (31 - findMSB(mask)));
    masks[word] = mask;
    uint runs = bitCount(run_starts(mask));
    atomicAdd(counts[1], bitCount(mask));
    atomicAdd(counts[CULL_COUNTS_BEFORE_BATCHES + batch_index], runs);
    // A Fenwick tree over the batch's words gives each its place in the list, whichever thread comes first. Draws in
    // a fixed order keep coplanar surfaces from flickering.
    for (uint node = word - batch.first_word + 1; node <= batch.word_count; node += node & -node)
        atomicAdd(tree[batch.first_word + node - 1], runs);
}
