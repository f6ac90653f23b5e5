/* The environment as shaders see it. */
#ifndef VTR_SHARED_AMBIENT_H
#define VTR_SHARED_AMBIENT_H
#include "render/shared/types.h"

#define BINDING_AMBIENT 14
#define BINDING_SPECULAR_CUBE 15
#define BINDING_IRRADIANCE_CUBE 16
#define BINDING_BRDF_TABLE 17
#define BINDING_SURROUNDINGS 18
#define CONSTANT_ENVIRONMENT 14
#define CONSTANT_INDIRECT 15

#define BRDF_TABLE_SIZE 32

struct gpu_ambient {
    float2 rotation; /* Cosine and sine. */
    float scale;     /* From texels to exposed radiance. */
    float roughest_mip;
};
ASSERT_WHOLE_ROWS(gpu_ambient)

#endif
