#include "scene/strays.h"

enum { FEWEST_POINTS = 200, MOST_SAMPLES = 2048, SAMPLES_FOR_EACH_STRAY = 100 };

static int ascending(const void *a, const void *b) {
    const float first = *(const float *)a, second = *(const float *)b;
    return (first > second) - (first < second);
}

/* Tukey's fences, round the box that leaves out a hundredth of the points on each side. */
bool vtr_primitive_fence(const vtr_primitive *p, vtr_box *fence) {
    if (vtr_topology_corners(p->topology) != 1 || p->index_count < FEWEST_POINTS)
        return false;
    float samples[MOST_SAMPLES];
    const uint32_t count = VTR_MIN(p->index_count, (uint32_t)MOST_SAMPLES), left_out = count / SAMPLES_FOR_EACH_STRAY;
    vtr_box core;
    for (int axis = 0; axis < 3; axis++) {
        for (uint32_t i = 0; i < count; i++)
            samples[i] = vtr_vec3_at(p->positions, p->indices[(uint64_t)i * p->index_count / count]).raw[axis];
        qsort(samples, count, sizeof *samples, ascending);
        core.min.raw[axis] = samples[left_out];
        core.max.raw[axis] = samples[count - 1 - left_out];
    }
    const float allowed = glms_vec3_max(vtr_box_half_size(core));
    *fence = (vtr_box){glms_vec3_subs(core.min, allowed), glms_vec3_adds(core.max, allowed)};
    return allowed > 0 && !vtr_box_holds(*fence, p->bounds);
}
