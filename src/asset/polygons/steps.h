/* The steps of vtr_soup_serve. Those that return a bool are false when memory has run out. */
#ifndef VTR_ASSET_POLYGONS_STEPS_H
#define VTR_ASSET_POLYGONS_STEPS_H
#include "asset/polygons/soup.h"

typedef struct {
    const vtr_soup_part *part;
    const vtr_run *run;
} vtr_placed_run;

/* Removes each polygon, segment and point that has a position that is not finite. Returns how many. */
uint32_t vtr_part_drop_gaps(vtr_soup_part *part, const float *positions);

/* Replaces the fans of concave polygons with triangles that stay inside them. */
bool vtr_part_mend_fans(vtr_soup_part *part, const float *positions);

/* Makes normals for triangles that have none but are in a smoothing group. */
bool vtr_soup_smooth(vtr_soup *soup);

/* One vertex for each distinct corner of the runs, which are alike. */
bool vtr_soup_weld(const vtr_soup *soup, const vtr_placed_run *runs, uint32_t run_count, bool with_colors,
                   vtr_primitive *primitive);

/* Makes normals unit, replaces those without a direction, and turns each triangle to the side that they point to. */
void vtr_primitive_mend_normals(vtr_primitive *primitive);

#endif
