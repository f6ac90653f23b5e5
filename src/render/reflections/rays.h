/* What the passes of reflections are told. */
#ifndef VTR_SHARED_RAYS_H
#define VTR_SHARED_RAYS_H
#include "render/shared/types.h"

#define BINDING_RAYS_GBUFFER 24
#define BINDING_RAYS_DEPTH 25
#define BINDING_RAYS_OCCLUSION 26
#define BINDING_RAYS_SOURCE 27 /* The lit picture, and then the rays. */
/* These passes read no material's textures. */
#define BINDING_RAYS_LENGTHS 32
#define BINDING_RAYS_MOTION 33
#define BINDING_RAYS_HISTORY 34
#define BINDING_RAYS_HISTORY_AGES 35
#define BINDING_RAYS_BLURRED 36

#define CONSTANT_RAYS 0
#define RAYS_SHARED 1u   /* Pixels use their neighbours' rays too. */
#define RAYS_OCCLUDED 2u /* Ambient occlusion has dimmed the environment's reflection. */
#define RAYS_ALONE 4u    /* Give the traced light, and not its difference from the environment's. */

struct gpu_rays {
    float4 previous_depth_row; /* From a place in the world to its depth in the frame before. */
    float2 traced_pixel;       /* Which of each 2x2 has the ray. */
    float max_roughness;
    float history_scale; /* For a change of exposure; 0 if there is no history. */
};
ASSERT_WHOLE_ROWS(gpu_rays)

#endif
