/* What the culling shaders are told. */
#ifndef VTR_SHARED_CULL_H
#define VTR_SHARED_CULL_H
#include "render/shared/types.h"

#define CULL_GROUP_SIZE 64u
#define PYRAMID_FIRST_SHIFT 2 /* A texel of its first level covers 4x4 pixels. */
#define PYRAMID_MOST_LEVELS 16
#define PYRAMID_GROUP_WIDTH 32
#define PYRAMID_GROUP_HEIGHT 4

/* Constant 0 of the shaders. */
#define CULL_FRUSTUM 1u
#define CULL_CONES 2u
#define CULL_EARLY 4u /* Against the last frame's pyramid, with things where they were then. */
#define CULL_LATE 8u  /* Against this frame's, leaving out what the early phase drew. */
#define CULL_BENT 16u /* Boxes grow by as much as materials may move vertices. */

/* The counts are the triangles, the meshlets, then the draws of each batch. */
#define CULL_COUNTS_BEFORE_BATCHES 2u

struct gpu_cull_view {
    float4x4 clip_from_world, pyramid_clip_from_world;
    float4 eye; /* A position and 1, or for a parallel view the direction towards the viewer and 0. */
    float2 size_px;
    float lod_error; /* The most that may be lost, in metres at a depth of one metre. */
    uint classes;
    uint instance_count, last_pyramid_level;
    float greatest_lean; /* How far a stem with a sway of 1 leans, as a share of its height. */
    uint unused;
};
ASSERT_WHOLE_ROWS(gpu_cull_view)

#endif
