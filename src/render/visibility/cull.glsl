// The tests and buffers that the three steps of culling share. A task is one word's worth of one instance's meshlets.
#include "render/bindings.h"
#include "render/device_scene/instance.glsl"
#include "render/points/size.h"
#include "render/visibility/cull.h"

layout(local_size_x = CULL_GROUP_SIZE) in;
layout(constant_id = CONSTANT_CULL_TESTS) const uint TESTS = 0;

struct cull_task {
    uvec2 meshlets; // Of the instance's chosen level.
    uint instance;
    uint word_and_count; // Which of the instance's words, times 64, plus its number of meshlets.
};

layout(binding = BINDING_CULL_VIEW) uniform view_block {
    gpu_cull_view view;
};
layout(binding = BINDING_CULL_BATCHES, std430) readonly buffer batch_block {
    gpu_batch batches[];
};
layout(binding = BINDING_CULL_PYRAMID) uniform sampler2D pyramid;

mat4 clip_from_object(mat4 clip_from_world, mat3x4 rows) {
    return clip_from_world * mat4(matrix_from_rows(rows));
}

// What a box of the instance grows by, along its own axes.
vec3 bend_margin(uint instance) {
    if ((TESTS & CULL_BENT) == 0)
        return vec3(0.0);
    mat3x4 rows = instances[instance].world_from_object;
    float height_m =
        max(dot(rows[1].xyz, instances[instance].center) + dot(abs(rows[1].xyz), instances[instance].half_size), 0.0);
    float reach_m =
        instances[instance].displacement_m + height_m * min(instances[instance].sway * view.greatest_lean, 1.42);
    mat3 linear = mat3(matrix_from_rows(rows)), across = cofactors(linear);
    return vec3(length(across[0]), length(across[1]), length(across[2])) *
           (reach_m / max(abs(determinant(linear)), 1e-30));
}

bool reaches_inside(vec4 plane, vec3 center, vec3 half_size) {
    return dot(plane, vec4(center, 1.0)) + dot(abs(plane.xyz), half_size) >= 0.0;
}

// The planes are taken into object space, where the box is aligned, so any scale or shear is exact.
bool in_frustum(mat4 clip_from_box, vec3 center, vec3 half_size) {
    if ((TESTS & CULL_FRUSTUM) == 0)
        return true;
    mat4 rows = transpose(clip_from_box);
    vec4 w = rows[3] * 1.004; // Rounding must err towards drawing.
    return reaches_inside(w + rows[0], center, half_size) && reaches_inside(w - rows[0], center, half_size) &&
           reaches_inside(w + rows[1], center, half_size) && reaches_inside(w - rows[1], center, half_size) &&
           reaches_inside(w - rows[2], center, half_size) && reaches_inside(rows[2] + 1e-6 * w, center, half_size);
}

mat4 pyramid_clip_from_object(uint instance) {
    return clip_from_object(view.pyramid_clip_from_world, (TESTS & CULL_EARLY) != 0
                                                              ? instances[instance].previous_world_from_object
                                                              : instances[instance].world_from_object);
}

// True only if the box's nearest corner is behind all that the pyramid holds over its rectangle.
bool is_occluded(uint instance, mat4 clip_from_box, vec3 center, vec3 half_size) {
    if ((TESTS & (CULL_EARLY | CULL_LATE)) == 0)
        return false;
    vec4 middle = clip_from_box * vec4(center, 1.0);
    vec3 low = vec3(1e30), high = vec3(-1e30);
    bool beyond_near_plane = true;
    for (int i = 0; i < 8; i++) {
        vec4 corner = middle + mat3x4(clip_from_box) * (half_size * (vec3(i & 1, (i >> 1) & 1, i >> 2) * 2.0 - 1.0));
        beyond_near_plane = beyond_near_plane && corner.w > 0.0 && corner.z < corner.w;
        low = min(low, corner.xyz / corner.w);
        high = max(high, corner.xyz / corner.w);
    }
    // A pixel to spare covers snapping and the width of lines; points may need more.
    bool is_spaced = (instances[instance].flags & INSTANCE_SPACED_POINTS) != 0;
    float spare = 0.5 + 0.5 * (is_spaced ? WIDEST_POINT_PX : instances[instance].point_size);
    ivec2 first = ivec2(clamp((low.xy * 0.5 + 0.5) * view.size_px - spare, vec2(0.0), view.size_px - 1.0));
    ivec2 last = ivec2(clamp((high.xy * 0.5 + 0.5) * view.size_px + spare, vec2(0.0), view.size_px - 1.0));
    // The first level at which the rectangle touches at most 3x3 texels.
    int span = max(last.x - first.x, last.y - first.y);
    int level = clamp(findMSB(span) - PYRAMID_FIRST_SHIFT, 0, int(view.last_pyramid_level));
    first = clamp(first, ivec2(0), ivec2(view.size_px) - 1) >> (level + PYRAMID_FIRST_SHIFT);
    last = clamp(last, ivec2(0), ivec2(view.size_px) - 1) >> (level + PYRAMID_FIRST_SHIFT);
    float farthest = 1.0;
    for (int i = 0; i < 9; i++)
        farthest = min(farthest, texelFetch(pyramid, min(first + ivec2(i % 3, i / 3), last), level).r);
    return beyond_near_plane && high.z * 1.001 < farthest;
}

// A bit at the start of each run of set bits.
uint run_starts(uint mask) {
    return mask & ~(mask << 1);
}
