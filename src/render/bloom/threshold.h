#ifndef VTR_SHARED_BLOOM_THRESHOLD_H
#define VTR_SHARED_BLOOM_THRESHOLD_H
#include "render/shared/types.h"

#define GLOW_TEXEL_PX 4u

struct gpu_bloom_threshold {
    float knee, knee_curvature, strength, unused;
};
ASSERT_WHOLE_ROWS(gpu_bloom_threshold)

#endif
