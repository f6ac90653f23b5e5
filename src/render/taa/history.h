#ifndef VTR_SHARED_TAA_HISTORY_H
#define VTR_SHARED_TAA_HISTORY_H
#include "render/shared/types.h"

#define TAA_TILE_PX 16
#define TAA_TILES_A_GROUP_SIDE 8

struct gpu_taa {
    float2 weights[9]; /* Of the samples round a pixel, by rows: in the pixel filter, and in a softer one. */
    float exposure_change;
    float least_new_share;
};
ASSERT_WHOLE_ROWS(gpu_taa)

#endif
