/* What every pass may know about the frame. */
#ifndef VTR_SHARED_FRAME_H
#define VTR_SHARED_FRAME_H
#include "render/shared/types.h"

struct gpu_frame {
    float4x4 world_from_view, view_from_world;
    float4x4 clip_from_view;            /* With this frame's jitter. */
    float4x4 steady_clip_from_world;    /* Without. */
    float4x4 previous_clip_from_world;  /* Of the frame before, without jitter. */
    float4x4 previous_pixel_from_pixel; /* From a pixel and its depth, for what stands still. */
    float4 metres_from_depth;           /* (x * depth + y) / (z * depth + w) */
    float2 ray_scale, ray_offset;       /* From a pixel to view-space x and y at a depth of one metre. */
    float2 size_px, jitter_px;
    float perspective; /* 1, or 0 for a parallel projection. */
    float exposure;    /* Radiance in images has been multiplied by it. */
    uint index;        /* The sample of a still, or the frames since a cut. */
    uint seed;
    float texture_lod_bias; /* Below 0 when samples will be averaged, which does some of the filtering. */
    float empty_depth;      /* Where pixels without a surface are taken to be, to find their motion. */
    float unlit_exposure;   /* Only what the user asked for: unlit colours are not in nits. */
    float unused;
};
ASSERT_WHOLE_ROWS(gpu_frame)

#endif
