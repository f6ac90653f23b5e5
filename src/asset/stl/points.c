#include "asset/stl/points.h"
#include "base/file.h"

bool vtr_points_expect(vtr_points *points, size_t count) {
    while (points->slot_mask < count + count / 2)
        points->slot_mask = 2 * points->slot_mask + 1;
    points->slots = vtr_allocate_bulk((size_t)points->slot_mask + 1, sizeof *points->slots);
    return points->slots != NULL;
}
