/* Shadow maps as shaders see them. One atlas has a row of cascades for each sun. Another has a block of 3x2 tiles for
 * each lamp that casts: the faces of a cube or, for a narrow spot, one view over 2x2 of them. */
#ifndef VTR_SHARED_MAPS_H
#define VTR_SHARED_MAPS_H
#include "render/lights/light.h"

#define SHADOWS_OF_SUNS 1u
#define SHADOWS_OF_LAMPS 2u
#define SHADOWS_SOFT 4u
#define SHADOWS_OF_FEW_LAMPS 8u /* Most lamps cast none. */
#define SHADOWS_UNAVERAGED 16u  /* No other sample or frame will smooth this one. */
#define SHADOWS_TEMPORAL 32u    /* TAA will. */

#define CASCADE_COUNT 3
#define MAX_SHADOW_LAMPS 32
#define PENUMBRA_TAPS 4 /* Bilinear ones, for a small light. */
#define WIDE_PENUMBRA_TAPS 8
#define UNAVERAGED_PENUMBRA_TAPS 16
#define SHADOW_MARGIN_TEXELS 6 /* Round each view: room for the filter and the bias. */

struct gpu_sun_shadow {
    float4 light_from_world[3];     /* Rows: metres to the right and down, and reversed depth. */
    float4 cascades[CASCADE_COUNT]; /* The atlas texel of the light's origin; texels a metre; metres a texel. */
};

struct gpu_lamp_shadow {
    float4 rotation; /* A quaternion, from the world to the lamp. */
    float2 corner;   /* Of its block. */
    float near_m;
    float spot_focal; /* In texels; 0 for a cube. */
    uint light, unused_0, unused_1, unused_2;
};

struct gpu_shadows {
    STRUCT(gpu_sun_shadow) suns[MAX_SUNS];
    STRUCT(gpu_lamp_shadow) lamps[MAX_SHADOW_LAMPS];
    /* This sample's points of a small and of a wide light, in the unit circle; Z is the distance from its middle. */
    float4 disc[PENUMBRA_TAPS], wide_disc[UNAVERAGED_PENUMBRA_TAPS];
    float2 split_m; /* The view depths at which the second and third cascades start. */
    float cascade_side, tile_side;
    float3 eye_world;
    float lamp_radius_m;
    float2 stray_m; /* How far the camera's coarser meshes may lie from the full ones: X, and Y for each metre away. */
    float unused_0, unused_1;
};
ASSERT_WHOLE_ROWS(gpu_shadows)

#endif
