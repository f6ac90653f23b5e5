/* Draws points of the unit square in proportion to a grid of weights. It inverts cumulative sums, which keeps
 * low-discrepancy numbers evenly spread, and finds its place in them through a guide table (Chen and Asau, 1974). */
#ifndef VTR_PATHTRACER_DISTRIBUTION_H
#define VTR_PATHTRACER_DISTRIBUTION_H
#include "base/vector.h"

typedef struct {
    uint32_t width, height;
    double total;     /* Of the weights; 0: nothing can be drawn. */
    float *sums;      /* For each row, and last for the rows themselves: from 0 to 1, one more than there are cells. */
    uint16_t *guides; /* Laid out alike: the cell in which each even step of the sum lies. */
} vtr_distribution;

enum { VTR_DISTRIBUTION_WIDEST = UINT16_MAX };

/* `height` is at most `width`. False when memory has run out. */
bool vtr_distribution_make(vtr_distribution *distribution, const float *weights, uint32_t width, uint32_t height);
void vtr_distribution_free(vtr_distribution *distribution);

/* Gives the point, and third its density. */
vtr_vector vtr_distribution_draw(const vtr_distribution *distribution, float u, float v);
float vtr_distribution_density(const vtr_distribution *distribution, float x, float y);

#endif
