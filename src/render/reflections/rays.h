/* What the passes of reflections are told. */
#ifndef VTR_SHARED_RAYS_H
#define VTR_SHARED_RAYS_H
#include "render/shared/types.h"

/* These passes read no material's textures. */

#define RAYS_SHARED 1u   /* Pixels use their neighbours' rays too. */
#define RAYS_OCCLUDED 2u /* Ambient occlusion has dimmed the environment's reflection. */
#define RAYS_ALONE 4u    /* Give the traced light, and not its difference from the environment's. */

struct gpu_rays {
    float4 previous_depth_row; /* From a place in the world to its depth in the frame before. */
    float2 traced_pixel;       /* Which of each 2x2 has the ray. */
    float max_roughness;
    float history_scale; /* For a change of exposure; 0 if there is no history. */
};
ASSERT_WHOLE_ROWS(gpu_rays)

#endif
