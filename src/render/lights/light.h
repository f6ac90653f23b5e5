/* Lights as shaders see them. Their strength includes the exposure. */
#ifndef VTR_SHARED_LIGHT_H
#define VTR_SHARED_LIGHT_H
#include "render/shared/types.h"

#define BINDING_LIGHT_GRID 3
#define BINDING_LIGHTS 4
#define BINDING_LIGHT_TILES 6

#define CONSTANT_SUNS 8
#define CONSTANT_LOCAL_LIGHTS 9

#define LOCAL_LIGHTS_ANY 1u
#define LOCAL_LIGHTS_BINNED 2u
#define LOCAL_LIGHTS_SPOTS 4u
#define LOCAL_LIGHTS_WRAPPED 8u
#define LOCAL_LIGHTS_PATCHES 16u

/* Marks a piece of a matte, glowing surface. Its `cone_offset` is the square of the distance within which it fades, and
 * its `entity` is no entity's.
 */
#define PATCH_CONE_SCALE (-1.0f)

#define MAX_SUNS 4
#define MAX_LOCAL_LIGHTS 65535u
#define LIGHT_BIN_COUNT 1024u
/* The light table is an image: the bins fill its first row, and the lights the rest. */
#define TEXELS_PER_LIGHT 4u
#define LIGHTS_PER_ROW 64u

struct gpu_light {
    float3 position_world;
    float inverse_range_squared; /* 0: unlimited. */
    float3 intensity_cd;
    float cone_scale; /* The cone's falloff is saturate(cosine * scale + offset), squared. */
    float3 direction_world;
    float cone_offset;
    uint entity;
    uint shadow;   /* 0: it casts none. */
    float wrap;    /* How far its diffuse light reaches round a surface, from 0 to 1. */
    uint particle; /* Not 0: it follows sprite `particle - 1`, and its direction's x is its own range. */
};
ASSERT_WHOLE_ROWS(gpu_light)

struct gpu_light_grid {
    float4 to_sun_world[MAX_SUNS], sun_lux[MAX_SUNS];
    float bins_per_m, first_bin_m;
    uint light_count, words_per_tile;
    uint tile_shift, tiles_across, tiles_down, unused;
};
ASSERT_WHOLE_ROWS(gpu_light_grid)

#endif
