/* Scanners write NaN where they saw nothing, and some keep the faces that meet there. */
#include "asset/polygons/steps.h"

static bool is_whole(const vtr_soup_part *part, vtr_corner_range element, const float *positions) {
    for (uint32_t i = 0; i < element.count; i++)
        if (!vtr_position_is_finite(positions, part->positions.items[element.first + i]))
            return false;
    return true;
}

/* `indexed` follows where each attribute's indices now end. */
static void move_down(vtr_soup_part *part, vtr_corner_range element, uint32_t to,
                      uint32_t indexed[VTR_SOUP_ATTRIBUTES]) {
    for (uint32_t from = element.first; from < element.first + element.count; from++, to++) {
        part->positions.items[to] = part->positions.items[from];
        for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
            if (from < part->indices[a].count)
                part->indices[a].items[indexed[a]++] = part->indices[a].items[from];
    }
}

uint32_t vtr_part_drop_gaps(vtr_soup_part *part, const float *positions) {
    uint32_t dropped = 0, corners = 0, runs = 0, fans = 0, next_fan = 0, indexed[VTR_SOUP_ATTRIBUTES] = {0};
    for (uint32_t i = 0; i < part->runs.count; i++) {
        vtr_run run = part->runs.items[i];
        const uint32_t first = corners;
        for (uint32_t at = run.corners.first; at < run.corners.first + run.corners.count;) {
            const bool is_fan = next_fan < part->fans.count && part->fans.items[next_fan].first == at;
            const vtr_corner_range element = {at, is_fan ? part->fans.items[next_fan++].count
                                                         : vtr_topology_corners(run.topology)};
            at += element.count;
            if (!is_whole(part, element, positions)) {
                dropped++;
                continue;
            }
            if (is_fan)
                part->fans.items[fans++] = (vtr_corner_range){corners, element.count};
            move_down(part, element, corners, indexed);
            corners += element.count;
        }
        run.corners = (vtr_corner_range){first, corners - first};
        if (run.corners.count > 0)
            part->runs.items[runs++] = run;
    }
    part->positions.count = corners;
    part->runs.count = runs;
    part->fans.count = fans;
    for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
        part->indices[a].count = indexed[a];
    return dropped;
}
