/* A few points measure the density round them, by how far their nearest neighbours reach. */
#include "asset/mesh/spacing.h"

enum { PROBES = 48, NEIGHBOURS = 8, MOST_CANDIDATES = 1 << 17 };

/* Keeps the `count` least of all that it is given, in order. */
static void keep_least(float *least, uint32_t count, float value) {
    uint32_t at = count - 1;
    for (; at > 0 && least[at - 1] > value; at--)
        least[at] = least[at - 1];
    least[at] = value;
}

float vtr_primitive_spacing(const vtr_primitive *p) {
    if (!vtr_primitive_is_cloud(p))
        return 0;
    vec3s probes[PROBES];
    float nearest[PROBES][NEIGHBOURS], reaches[PROBES]; /* Squared. */
    for (uint32_t i = 0; i < PROBES; i++) {
        probes[i] = vtr_vec3_at(p->positions, p->indices[vtr_scattered_index(i, PROBES, p->index_count)]);
        for (uint32_t k = 0; k < NEIGHBOURS; k++)
            nearest[i][k] = FLT_MAX;
    }
    const uint32_t candidates = VTR_MIN(p->index_count, (uint32_t)MOST_CANDIDATES);
    for (uint32_t k = 0; k < candidates; k++) {
        const vec3s point = vtr_vec3_at(p->positions, p->indices[vtr_scattered_index(k, candidates, p->index_count)]);
        for (uint32_t i = 0; i < PROBES; i++) {
            const float squared = glms_vec3_distance2(probes[i], point);
            if (squared < nearest[i][NEIGHBOURS - 1] && squared > 0)
                keep_least(nearest[i], NEIGHBOURS, squared);
        }
    }
    for (uint32_t i = 0; i < PROBES; i++)
        keep_least(reaches, i + 1, nearest[i][NEIGHBOURS - 1]);
    /* A little over the median, since gaps show more than overlaps do. */
    const float reach = reaches[PROBES * 3 / 5], share = (float)candidates / (float)p->index_count;
    return reach < FLT_MAX ? sqrtf(reach * share * (VTR_PI / NEIGHBOURS)) : 0;
}
