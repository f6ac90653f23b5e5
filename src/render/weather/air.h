/* The weather as shaders see it. */
#ifndef VTR_SHARED_AIR_H
#define VTR_SHARED_AIR_H
#include "render/shared/types.h"

#define BENDS_IN_WIND 1u
#define BENDS_BY_HEIGHT 2u

#define GREATEST_LEAN_S_M 0.7f /* What bend.glsl gives in the strongest gust, for each m/s of wind. */

#define WEATHER_NOISE_SIDE 256
#define COVER_SIDE 512
#define MAX_POOLS 4
/* Clocks start again after this long, so whatever repeats does so a whole number of times in it. */
#define WEATHER_PERIOD_S 1024.0f

struct gpu_weather {
    float3 center_world;
    float inverse_radius; /* 0: the weather is everywhere. */
    float3 wind_m_s;
    float time_s;
    float rain, wetness, snow, ice;
    float3 cover_corner; /* The least x, y and z of the box that the cover map shows from above. */
    float cover_height_m;
    float cover_texel_m, interval_s, cuts_per_px, unused;
    float4 pool_areas[MAX_POOLS]; /* The first bodies of water: x and z of the middle, and 1 / the half size. */
    float4 pool_levels, pool_roundness;
};
ASSERT_WHOLE_ROWS(gpu_weather)

#endif
