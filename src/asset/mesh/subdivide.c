#include "asset/mesh/subdivide.h"

enum { MOST_TRIANGLES = 1 << 17, MOST_CUTS = 48 };

/* Each triangle's vertices lie in rows, from its first corner to the opposite side. */
static void blend_attribute(const vtr_primitive *coarse, const float *from, size_t width, uint32_t cuts, float *to) {
    for (const uint32_t *c = coarse->indices; c < coarse->indices + coarse->index_count; c += 3) {
        for (uint32_t row = 0; row <= cuts; row++) {
            for (uint32_t i = 0; i <= row; i++) {
                /* In doubles the products are exact, so neighbours agree along their edge. */
                for (size_t k = 0; k < width; k++)
                    *to++ = (float)(((double)from[c[0] * width + k] * (cuts - row) +
                                     (double)from[c[1] * width + k] * (row - i) + (double)from[c[2] * width + k] * i) /
                                    cuts);
            }
        }
    }
}

static void connect(vtr_primitive *fine, uint32_t cuts) {
    uint32_t *index = fine->indices;
    for (uint32_t at = 0; at < fine->vertex_count; at += cuts + 1) {
        for (uint32_t row = 0; row < cuts; row++) {
            for (uint32_t i = 0; i <= row; i++, at++) {
                const uint32_t below = at + row + 1, pair[] = {at, below, below + 1, at, below + 1, at + 1};
                const size_t count = i < row ? 6 : 3;
                memcpy(index, pair, count * sizeof *index);
                index += count;
            }
        }
    }
}

uint32_t vtr_subdivision_cuts(const vtr_primitive *p) {
    if (p->topology != VITRINE_TRIANGLES || !p->normals || p->morphs.count || p->skinning.width)
        return 1;
    return (uint32_t)fmaxf(fminf(sqrtf(3.0f * MOST_TRIANGLES / (float)p->index_count), MOST_CUTS), 1);
}

bool vtr_primitive_subdivide(const vtr_primitive *primitive, uint32_t cuts, vtr_primitive *fine) {
    vtr_primitive coarse = *primitive;
    *fine = (vtr_primitive){.vertex_count = coarse.index_count / 3 * ((cuts + 1) * (cuts + 2) / 2),
                            .index_count = coarse.index_count * cuts * cuts};
    for (vtr_attribute attribute = 0; attribute < VTR_ATTRIBUTE_COUNT; attribute++) {
        const float *from = *vtr_primitive_attribute(&coarse, attribute);
        float **to = vtr_primitive_attribute(fine, attribute);
        const size_t width = vtr_attribute_width(attribute);
        if (!from)
            continue;
        if (!(*to = VTR_NEW(float, width * fine->vertex_count)))
            return false;
        blend_attribute(&coarse, from, width, cuts, *to);
    }
    if (!(fine->indices = VTR_NEW(uint32_t, fine->index_count)))
        return false;
    connect(fine, cuts);
    return true;
}
