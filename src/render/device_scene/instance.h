/* Geometry as shaders see it. An instance is one primitive of one entity. */
#ifndef VTR_SHARED_INSTANCE_H
#define VTR_SHARED_INSTANCE_H
#include "render/shared/types.h"

/* Which passes draw an instance. */
#define CLASS_DEFERRED 1u
#define CLASS_BLENDED 2u
#define CLASS_ANY 255u
#define INSTANCE_TWO_SIDED 256u
#define INSTANCE_TRIANGLES 512u
#define INSTANCE_DEFORMED 1024u      /* Its meshlets' bounds and cones are of the rest pose, so they do not hold. */
#define INSTANCE_SPACED_POINTS 2048u /* Its point size is in its own units. */

/* What a primitive's vertices have besides positions. */
#define STREAM_NORMALS 1u
#define STREAM_TANGENTS 2u
#define STREAM_UV0 4u
#define STREAM_UV1 8u
#define STREAM_COLORS 16u
#define STREAM_FADING 32u /* Some of those colours have an alpha below 1. */

/* Culling keeps one bit for each meshlet, in words that belong to the instance. */
#define MESHLETS_PER_WORD 32u

struct gpu_instance {
    rows3x4 world_from_object, previous_world_from_object;
    float3 center;
    uint batch;
    float3 half_size;
    uint first_word;
    device_address positions; /* 3 floats a vertex. */
    device_address surface;   /* 4 words: octahedral normal; the same for the tangent, its sign in bit 0; UV 0. */
    device_address extras;    /* 4 words: UV 1; the colour in half floats. */
    device_address lods;      /* `lod_count` of them, then their meshlets. */
    uint lod_count, flags, entity;
    float point_size; /* In pixels, unless INSTANCE_SPACED_POINTS. */
    device_address previous_positions;
    float displacement_m, sway; /* Of its material, which moves vertices out of their boxes. */
};
ASSERT_WHOLE_ROWS(gpu_instance)

/* So many fit in a uniform buffer on any device. */
#define FEW_INSTANCES 85

struct gpu_lod {
    device_address meshlets;
    uint meshlet_count;
    float error;
};
ASSERT_WHOLE_ROWS(gpu_lod)

struct gpu_meshlet {
    float3 center;
    uint first_index;
    float3 half_size;
    uint index_count;
    float3 cone_axis;
    float cone_cutoff;
};
ASSERT_WHOLE_ROWS(gpu_meshlet)

struct gpu_batch {
    uint first_word, word_count, first_command;
    uint most_runs; /* Draws that one word may give. */
};
ASSERT_WHOLE_ROWS(gpu_batch)

#endif
