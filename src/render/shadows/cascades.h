/* Sun shadows as shaders see them: one atlas, with a row of cascades for each sun. */
#ifndef VTR_SHARED_CASCADES_H
#define VTR_SHARED_CASCADES_H
#include "render/lights/light.h"

#define BINDING_CASCADES 8
#define BINDING_SUN_SHADOWS 9
#define CONSTANT_SUN_SHADOWS 10

#define CASCADE_COUNT 3

struct gpu_sun_shadow {
    float4 light_from_world[3];     /* Rows: metres to the right and down, and reversed depth. */
    float4 cascades[CASCADE_COUNT]; /* The atlas texel of the light's origin; texels a metre; metres a texel. */
};

struct gpu_cascades {
    STRUCT(gpu_sun_shadow) suns[MAX_SUNS];
    float2 split_m; /* The view depths at which the second and third cascades start. */
    float2 uv_per_texel;
};
ASSERT_WHOLE_ROWS(gpu_cascades)

#endif
