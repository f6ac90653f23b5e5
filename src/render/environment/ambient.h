/* The environment as shaders see it. */
#ifndef VTR_SHARED_AMBIENT_H
#define VTR_SHARED_AMBIENT_H
#include "render/shared/types.h"

#define BRDF_TABLE_SIZE 32

struct gpu_ambient {
    float2 rotation; /* Cosine and sine. */
    float scale;     /* From texels to exposed radiance. */
    float roughest_mip;
    float3 sun_scale; /* From the texels' alpha to the exposed radiance of the sun that was taken out of them. */
    float sun_radius_rad;
};
ASSERT_WHOLE_ROWS(gpu_ambient)

#endif
