/* A body of water as shaders see it. */
#ifndef VTR_SHARED_WATER_SURFACE_H
#define VTR_SHARED_WATER_SURFACE_H
#include "render/shared/types.h"

#define WATER_WAVE_COUNT 4

struct gpu_water {
    float3 center_world;
    float round;
    float2 half_size_m;
    float2 far_corner; /* -1 or 1 along x and z: where the grid starts, so that near waves are drawn last. */
    float3 absorption_per_m;
    float roughness;
    float3 color;
    float shore_m;
    float4 waves[WATER_WAVE_COUNT]; /* Radians a metre along x and z, the phase, and the amplitude. */
    float ripples, ripple_tile_m, refraction;
    uint cells; /* Along each side of the grid. */
};
ASSERT_WHOLE_ROWS(gpu_water)

#endif
