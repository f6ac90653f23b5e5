/* A streak is the vector from a pixel to one end of its smear. */
#ifndef VTR_SHARED_STREAKS_H
#define VTR_SHARED_STREAKS_H
#include "render/shared/types.h"

#define LONGEST_STREAK_TILES 8

struct gpu_streaks {
    float per_motion; /* Half the shutter time, in frames. */
    int tile_px;
    float most_taps, noise_offset;
};
ASSERT_WHOLE_ROWS(gpu_streaks)

#endif
