/* Particles as shaders see them. */
#ifndef VTR_SHARED_PARTICLE_H
#define VTR_SHARED_PARTICLE_H
#include "render/shared/types.h"

#define STEPS_PER_S 30
#define PARTICLE_GROUP_SIZE 64

/* The sort has a row of counts for each chunk of sprites, with a column for each slice of depth. */
#define SORT_CHUNK 256u
#define SORT_SLICES 256u

#define LOOK_GRAIN 0u
#define LOOK_SPLASH 1u
#define LOOK_PUFF 2u
#define LOOK_FLAME 3u

#define GROUND_IGNORED 0u
#define GROUND_ABSORBS 1u
#define GROUND_HOLDS 2u
#define GROUND_SPLASHES 3u

/* All that the fixed steps depend on. */
struct gpu_motion {
    float3 velocity_m_s;
    float spread_m_s;
    float3 extent_m;
    float gravity_m_s2;
    float drag_per_s, turbulence_m_s, eddies_per_m, gather_per_s;
    uint seed, life_steps, first_state;
    uint fills; /* Not 0: the extent is a box, whose sides wrap round. */
};
ASSERT_WHOLE_ROWS(gpu_motion)

/* The particles of one emitter that look alike. */
struct gpu_stream {
    STRUCT(gpu_motion) motion;
    float3 origin_world;
    float hold; /* 1 if the weather's sphere holds them, or 0. */
    float3 wind_m_s;
    float streak_s;
    float3 color;
    float opacity;
    float3 end_color;
    float glow;
    float2 radius_m;
    float shown, unshaken; /* How many are alive, and would be without the shake. */
    uint count, first_sprite, look, ground;
    uint step;
    float since_step_s, swirl_rad, rise;
    float nearest_m, per_depth_m; /* Of the sort. */
    float2 unused;
};
ASSERT_WHOLE_ROWS(gpu_stream)

/* Relative to the emitter and to the wind. */
struct gpu_particle {
    float3 position_m;
    uint step;
    float3 velocity_m_s;
    uint unused;
};
ASSERT_WHOLE_ROWS(gpu_particle)

struct gpu_sprite {
    float3 position_world;
    float radius_m;
    float3 streak_m;
    float presence;     /* From 0, unseen, to 1. */
    uint color[2];      /* Halves: the colour, and the opacity. */
    uint glow_and_look; /* Halves. */
    uint age_and_seed;  /* Two 16-bit shares. */
};
ASSERT_WHOLE_ROWS(gpu_sprite)

/* A lit sprite that faces the eye. */
struct gpu_quad {
    float3 center_view;
    float softness_m;
    float2 across_m, along_m;
    uint color[2]; /* Halves, premultiplied. */
    uint look, age_and_seed;
};
ASSERT_WHOLE_ROWS(gpu_quad)

/* A VkDrawIndirectCommand, a VkDispatchIndirectCommand, and where each slice of depth starts. */
struct gpu_particle_draw {
    uint vertex_count, instance_count, first_vertex, first_instance;
    uint groups_x, groups_y, groups_z, sprite_count;
    uint slice_starts[SORT_SLICES];
};
ASSERT_WHOLE_ROWS(gpu_particle_draw)

#endif
