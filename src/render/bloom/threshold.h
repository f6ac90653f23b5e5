#ifndef VTR_SHARED_BLOOM_THRESHOLD_H
#define VTR_SHARED_BLOOM_THRESHOLD_H
#include "render/shared/types.h"

#define GLOW_TEXEL_PX 4u

/* The knee is a parabola from `knee_start`, which meets the straight line `knee_width` later. */
struct gpu_bloom_threshold {
    float knee_start, knee_width, knee_curvature, strength;
};
ASSERT_WHOLE_ROWS(gpu_bloom_threshold)

#endif
