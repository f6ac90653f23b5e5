/* The screen probes as shaders see them: one texel each, with the grids one below the other.
 *   x  the exposed radiance that surfaces send into the diffuse lobe, with a shared exponent
 *   y  the same for the specular lobe
 *   z  the share of the sky's light that reaches the diffuse lobe, as a half; the normal, 8 + 8 bits
 *   w  the depth in metres, whose last bits hold that share for the specular lobe; 0 where there is no probe */
#ifndef VTR_SHARED_PROBE_IMAGE_H
#define VTR_SHARED_PROBE_IMAGE_H
#include "render/shared/types.h"

#define PROBE_SHARE_BITS 1023u
#define AIR_GRIDS 4

/* CONSTANT_PROBES */
#define PROBES_ON_OPAQUE 1u
#define PROBES_ON_CLEAR 2u
#define PROBES_IN_AIR 4u
#define PROBES_ARE_SPARSE 8u /* Too far apart for creases, which are left to ambient occlusion. */

struct gpu_probe_grid {
    float2 last; /* The last column and row. */
    float stride_px;
    float first_row;
};
ASSERT_WHOLE_ROWS(gpu_probe_grid)

struct gpu_probes {
    STRUCT(gpu_probe_grid) on_opaque; /* The grid of slivers comes right below it. */
    STRUCT(gpu_probe_grid) on_clear;
    STRUCT(gpu_probe_grid) in_air; /* The nearest of them. */
};
ASSERT_WHOLE_ROWS(gpu_probes)

#endif
