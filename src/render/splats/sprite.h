/* A splat as the camera sees it, and what the passes that make, sort and draw such sprites are told. */
#ifndef VTR_SHARED_SPLAT_SPRITE_H
#define VTR_SHARED_SPLAT_SPRITE_H
#include "render/shared/types.h"

#define PROJECT_GROUP_SIZE 64u
#define FAINTEST_ALPHA (1.0 / 255.0)
#define SOLID_COVERAGE 0.5 /* From which splats count as a surface. */

struct gpu_splat_sprite {
    float2 center_px; /* Without jitter. */
    float depth_m;
    uint field;
    uint major_axis_px, minor_axis_px; /* A standard deviation long; two half floats each. */
    uint red_green, blue_opacity;      /* Likewise. */
};
ASSERT_WHOLE_ROWS(gpu_splat_sprite)

struct gpu_splat_projection {
    device_address sprites, keys;
    uint field, first; /* The second is within the field. */
    float near_m, far_m;
};
ASSERT_WHOLE_ROWS(gpu_splat_projection)

struct gpu_splat_drawing {
    device_address sprites, order;
    float2 jitter_px, unused;
};
ASSERT_WHOLE_ROWS(gpu_splat_drawing)

#endif
