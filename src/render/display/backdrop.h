/* What lies behind the picture, and what glows over it. */
#ifndef VTR_SHARED_BACKDROP_H
#define VTR_SHARED_BACKDROP_H
#include "render/bloom/threshold.h"

struct gpu_backdrop {
    float3 middle;
    float least_dither; /* 0 for a plain colour, which must stay exact. */
    float3 to_corner;
    float unused;
    float2 share_per_px, glow_uv_per_px;
    STRUCT(gpu_bloom_threshold) bloom;
};
ASSERT_WHOLE_ROWS(gpu_backdrop)

#endif
