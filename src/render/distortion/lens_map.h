/* From a pixel of the distorted picture to its place in the pinhole one. */
#ifndef VTR_GPU_LENS_MAP_H
#define VTR_GPU_LENS_MAP_H
#include "render/shared/types.h"

struct gpu_lens_map {
    float3 radial;
    float texels_per_px; /* Of the image that is read, for each pixel of the pinhole view. */
    float3 tangential;
    float unused;
    float2 focal_px, center_px;
    float2 pinhole_focal_px, pinhole_center_px;
};

#endif
