#ifndef VTR_SHARED_DOF_BANDS_H
#define VTR_SHARED_DOF_BANDS_H
#include "render/shared/types.h"

/* Blur takes over from the sharp picture between these radii. */
#define SHARP_RADIUS_PX 0.5f
#define BLURRED_RADIUS_PX 2.2f

struct gpu_focus {
    float2 point;
    float distance_m; /* 0: what the point shows. */
    float subject_m;  /* For when it shows nothing. */
    float focal_length_m;
    float aperture_px_m; /* The aperture's radius times the focal length in pixels; 0: `far_radius_px` rules. */
    float far_radius_px;
    float old_share; /* Of the focus of the frame before. */
};
ASSERT_WHOLE_ROWS(gpu_focus)

/* Radii in pixels. The band fades in over `first`, and out over `last`. */
struct gpu_band {
    float2 first, last;
    float largest_radius_px; /* Of all bands. */
    int texel_px;
    int reach; /* In texels. */
    float unused;
};
ASSERT_WHOLE_ROWS(gpu_band)

#endif
