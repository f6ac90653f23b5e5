/* A bundle is a square of parallel rays through the whole scene. Drawing the scene along it leaves each ray a list of
 * every surface that it crosses, so any point can find its neighbours in both senses of that direction. */
#ifndef VTR_SHARED_BUNDLE_H
#define VTR_SHARED_BUNDLE_H
#include "render/shared/types.h"

#define GROUP_BUNDLES 8u /* Drawn side by side in one pass, and gathered by the next. */

struct gpu_bundle {
    float4 ray_from_world[2]; /* To the column and row of the nearest ray. */
    float3 direction;
    float solid_angle; /* Of the directions that it stands for. */
    float3 lux_ahead;  /* The environment's exposed light over that angle, */
    float spacing_m;
    float3 lux_behind; /* and over the opposite one. */
    float unused;
    float2 importance, padding; /* Ahead and behind: part light, part solid angle. */
};
ASSERT_WHOLE_ROWS(gpu_bundle)

struct gpu_bundle_group {
    STRUCT(gpu_bundle) bundles[GROUP_BUNDLES];
    uint size;     /* Rays along a side. */
    uint capacity; /* Of the buffer of hits, in rows of 16 bytes: a count, each ray's first hit, then the hits. */
    float total;   /* Bundles in all groups. */
    float shift;   /* Of the noise, in rays. */
    float least_patch_nits, unused_0, unused_1, unused_2;
};
ASSERT_WHOLE_ROWS(gpu_bundle_group)

#endif
