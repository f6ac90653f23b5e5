/* Lights as shaders see them. Their strength includes the exposure. */
#ifndef VTR_SHARED_LIGHT_H
#define VTR_SHARED_LIGHT_H
#include "render/shared/types.h"

#define LOCAL_LIGHTS_ANY 1u
#define LOCAL_LIGHTS_BINNED 2u
#define LOCAL_LIGHTS_SPOTS 4u
#define LOCAL_LIGHTS_WRAPPED 8u
#define LOCAL_LIGHTS_AREAS 32u
#define LOCAL_LIGHTS_ONLY_AREAS 64u

/* Suns are in gpu_light_grid. A new kind takes a number here, a LOCAL_LIGHTS_ bit so that scenes without it do not pay,
 * and rows of gpu_light for its shape; the table widens to fit. */
#define LIGHT_POINT 0u
#define LIGHT_SPOT 1u
#define LIGHT_RECTANGLE 3u /* This and the next shine to the side of `direction_world`. */
#define LIGHT_DISC 4u

/* CONSTANT_SUNS holds their count, and what the first is. */
#define SUNS_COUNT_MASK 7u
#define SUNS_OF_ENVIRONMENT 8u
#define SUNS_WIDE 16u /* So wide, like a soft box, that its shape shows. */

#define MAX_SUNS 4
#define MAX_LOCAL_LIGHTS 65535u
#define LIGHT_BIN_COUNT 1024u
/* The light table is an image: the bins are in its first row, the LTC table in its second, and the lights fill the
 * rest. */
#define LTC_TABLE_ROW 1
#define LTC_TABLE_SIZE 16
#define FIRST_LIGHT_ROW 2u
#define TEXELS_PER_LIGHT 6u
#define LIGHTS_PER_ROW 64u

struct gpu_light {
    float3 position_world;
    float inverse_range_squared; /* 0: unlimited. An area light's is measured from its middle. */
    float3 intensity_cd;
    float cone_scale; /* The cone's falloff is saturate(cosine * scale + offset), squared: 0 and 1 for a point. */
    float3 direction_world;
    float cone_offset;
    uint kind;   /* LIGHT_* */
    uint shadow; /* 0: it casts none. */
    float wrap;  /* How far its diffuse light reaches round a surface, from 0 to 1. */
    float unused;
    uint entity;
    uint particle;          /* Not 0: it follows sprite `particle - 1`. */
    float particle_range_m; /* Its range once it is there. Until then its range spans the whole stream. */
    float half_height_m;    /* Of an area light; both halves are a disc's radius. */
    float3 width_axis_world;
    float half_width_m;
};
ASSERT_WHOLE_ROWS(gpu_light)

struct gpu_light_grid {
    float4 to_sun_world[MAX_SUNS]; /* W is the tangent of its angular radius. */
    float4 sun_lux[MAX_SUNS];
    float bins_per_m, first_bin_m;
    uint light_count, words_per_tile;
    uint tile_shift, tiles_across, tiles_down, unused;
};
ASSERT_WHOLE_ROWS(gpu_light_grid)

#endif
