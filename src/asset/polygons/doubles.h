/* Faces that are doubled back to back, as SketchUp writes them. Drawn two-sided they would fight over each pixel; drawn
 * one-sided, the one that faces the eye wins. Each function is false when memory has run out. */
#ifndef VTR_ASSET_POLYGONS_DOUBLES_H
#define VTR_ASSET_POLYGONS_DOUBLES_H
#include "asset/polygons/soup.h"

/* Puts doubled polygons in runs of their own, and marks those. */
bool vtr_soup_mark_doubles(vtr_soup *soup);

typedef struct {
    vtr_primitive *primitive;
    bool is_doubled;
} vtr_sided_primitive;

/* Makes the materials of the doubled ones one-sided, by copying those that the others use too. */
bool vtr_doubles_make_one_sided(vtr_model *model, const vtr_sided_primitive *primitives, uint32_t count);

/* Both steps for a model that has no soup: a primitive counts if its mesh doubles every triangle of it. */
bool vtr_model_mend_doubles(vtr_model *model);

#endif
