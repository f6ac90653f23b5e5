/* What the steps of a frame leave for later ones, in the order in which they are made. Data alone: a file that calls a
 * technique includes that technique's header. */
#ifndef VTR_RENDER_PRODUCTS_H
#define VTR_RENDER_PRODUCTS_H
#include "graph/graph.h"
#include "render/bindings.h"
#include "render/gi/probe_image.h"
#include "render/lights/light.h"
#include "render/shadows/maps.h"
#include "render/weather/air.h"
#include "scene/environment_sun.h"
#include "scene/settings/surroundings.h"

typedef struct {
    vec2s jitter_px;
    mat4s clip_from_world; /* With the jitter. */
    float exposure;        /* What lights are multiplied by. Automatic exposure corrects the picture afterwards. */
    float texture_lod_bias;
    bool has_taa, wants_motion;
} vtr_frame_camera;

typedef struct {
    vtr_buffer vertices; /* Reached through the instances' addresses; may be none. */
} vtr_frame_deform;

typedef struct {
    /* None when the environment is black. RGB is without its sun, which is alpha times the sun's colour. */
    vtr_image panorama, specular, irradiance;
    vtr_environment_sun sun; /* In the world, and exposed. It is the first of the frame's suns, unless its lux is 0. */
    vtr_image brdf_table;
    vtr_image sky_noise; /* Only for the procedural sky. */
    vtr_buffer uniforms;
    const vec3s *summary;           /* Mean texels of a VTR_SUMMARY_WIDTH panorama; NULL if only the device has them. */
    uint64_t version;               /* Changes with the panorama. */
    float exposed_scale;            /* From those to exposed radiance. */
    vtr_background_kind background; /* AUTO only for the studio's backdrop. */
    vec3s background_color;
    bool sky_comes_first, sky_follows_taa; /* One is true if the background is the environment. */
} vtr_frame_environment;

typedef struct {
    struct gpu_weather air;
    vtr_buffer uniforms; /* None when nothing in the frame needs the weather. */
    vtr_image cover, noise;
    uint64_t version; /* Changes whenever the weather moves vertices. */
} vtr_frame_weather;

/* Particles that shine, one after the other among the sprites. */
typedef struct {
    struct gpu_light light; /* At the emitter, with a range that holds the light of them all. */
    vec3s mean_color;       /* Of a particle over its life, which multiplies its light. */
    uint32_t first_sprite, count;
} vtr_particle_lights;

typedef struct {
    uint32_t count; /* Simulated in this frame. */
    vtr_buffer sprites, keys, table;
    const vtr_particle_lights *lights;
    uint32_t light_group_count;
    vtr_image reactive; /* Red is how far a pixel's history should be dropped; none without TAA or particles. */
} vtr_frame_particles;

/* Indirect draws for every batch, at the batch's own place in `commands`. Zeroed, it is empty. */
typedef struct {
    vtr_buffer commands, counts, masks;
    uint32_t classes;
} vtr_draw_list;

typedef struct {
    vtr_draw_list phases[2]; /* The camera's opaque surfaces. */
} vtr_frame_visibility;

typedef struct {
    struct gpu_light_grid grid;
    uint32_t sun_count;    /* The brightest; any more are among the local lights, far away. */
    uint32_t first_sun;    /* SUNS_* */
    uint32_t local_lights; /* LOCAL_LIGHTS_* */
    vtr_buffer uniforms, list, tiles;
    vtr_image table; /* The bins and the list, as shading reads them. */
} vtr_frame_lights;

typedef struct {
    vtr_image sun_atlas, lamp_atlas; /* None: they cast no shadows. */
    struct gpu_shadows maps;
    vtr_buffer uniforms;
    uint32_t kinds;        /* SHADOWS_* */
    vtr_draw_list casters; /* Those last drawn, whose memory the next map takes over. */
} vtr_frame_shadows;

typedef struct {
    vtr_image probes; /* gi/probe_image.h */
    vtr_buffer uniforms;
    uint32_t kinds;      /* PROBES_*; 0 without GI. */
    bool was_cancelled;  /* By the caller, while a still was traced; the light is there, but noisy. */
    bool is_catching_up; /* With a change of light, so the picture changes though the scene does not. */
} vtr_frame_gi;

typedef struct {
    vtr_image pyramid; /* None until something asks for it. */
    vtr_image alone;   /* The reflected light by itself; only for the debug view. */
} vtr_frame_reflections;

/* None without splats. */
typedef struct {
    vtr_buffer sprites, order, draw;
} vtr_frame_splats;

typedef struct {
    const struct vtr_sorted_item *items; /* Glass and blended instances, farthest first. */
    uint32_t count;
    uint32_t slot_count; /* Of the k-buffer; 0 if nothing is blended, and then the rest are none. */
    vtr_buffer keys;     /* forward/kbuffer.glsl */
    vtr_image covered;   /* A depth image: 1 where a pixel has any key, else 0. */
    vtr_image colors[KBUFFER_MOST_SLOTS];
} vtr_frame_translucent;

#endif
