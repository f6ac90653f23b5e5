/* The procedural sky as shaders see it. Colours are nits times the pass's own scale. */
#ifndef VTR_SHARED_SKY_H
#define VTR_SHARED_SKY_H
#include "render/shared/types.h"

#define SKY_NOISE_SIZE 512

struct gpu_sky {
    float3 zenith;
    float clouds;
    float3 horizon;
    float haze;
    float3 sunward;
    float stars;
    float3 cloud_lit;
    float star_turn_rad;
    float3 cloud_shade;
    float pixel_rad;
    float3 haze_color;
    float sun_lobe; /* 1 if the panorama holds the sun's light, since no light of the scene does. */
    float3 to_sun;
    float dip; /* The sine of the angle by which the horizon is lowered. */
    float3 to_moon;
    float moon;
    float3 sun_lux;
    float unused;
    float3 middle;
    float unused_too;
    float4 to_light; /* The sun or the moon, whichever casts the shadows. */
    float4 ground_lit, ground_shade;
    float2 cloud_drift, rotation;
};
ASSERT_WHOLE_ROWS(gpu_sky)

#endif
