#include "asset/restyle/steps.h"
#include "asset/stl/points.h"

uint32_t *vtr_number_places(const float *positions, uint32_t count, uint32_t *place_count) {
    vtr_points points = {0};
    uint32_t *places = VTR_NEW(uint32_t, count);
    bool ok = places && vtr_points_expect(&points, count);
    for (uint32_t i = 0; ok && i < count; i++) {
        /* Adding 0 turns -0 into 0. */
        const vec3s point = glms_vec3_adds(vtr_vec3_at(positions, i), 0);
        uint32_t bits[3];
        memcpy(bits, point.raw, sizeof bits);
        places[i] = vtr_points_add(&points, bits[0], bits[1], bits[2]);
        ok = places[i] != VTR_NONE;
    }
    *place_count = points.list.count;
    free(points.list.items);
    free(points.slots);
    if (ok)
        return places;
    free(places);
    return NULL;
}
