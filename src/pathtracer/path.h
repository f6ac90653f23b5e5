/* One path, from the camera on. */
#ifndef VTR_PATHTRACER_PATH_H
#define VTR_PATHTRACER_PATH_H
#include "pathtracer/scatter/bsdf.h"
#include "pathtracer/scatter/media.h"
#include "pathtracer/shot.h"
#include "pathtracer/visibility.h"

/* `hit` is the ray's first. A path that is given a `notebook` writes in it, and does not use the cache. */
void vtr_trace_path(const vtr_shot *shot, const vtr_sampler *sampler, const vtr_ray *ray, const vtr_hit *hit,
                    vtr_notebook *notebook, vtr_path_result *result);

/* The rest is for the files that make up that function. */

#define VTR_MIRROR_DENSITY 1e30f /* No light outweighs it. */

typedef struct {
    const vtr_shot *shot;
    const vtr_sampler *sampler;
    vtr_path_result *result;
    vtr_notebook *notebook; /* May be NULL. */
    vtr_ray ray;
    vtr_sight sight;
    uint32_t bounce, glass_bounces;
    vtr_vector throughput;

    /* Where light was last sampled, and the density of the ray that left there; 0 if it has not been. */
    vtr_receiver receiver;
    float density;
    vtr_vector outward_normals; /* Their sum, over the solid glass that it has crossed since. */
    float sky_visibility;       /* By that surface's occlusion map. */

    bool has_guides;
    vtr_vector diffuse_share;      /* Of what comes after the guides' surface; the rest is specular. */
    vtr_component diffuse_goes_to; /* Direct, until the path scatters again. */
    bool sees_background;          /* It has only gone through glass, and never back. */
    vtr_vector first_direction;

    float least_roughness;
    float brightest; /* What one light may add. */
    vtr_media media;
    float open_thickness_m; /* Of the last volume entered, in case its mesh has no far side. */
    float hue_random;
    float hue;       /* For dispersion: 0 until the path is given one, */
    vtr_vector tint; /* which this then weighs its colours by. */
    bool has_hue;
} vtr_path_state;

/* Where a path scatters. */
typedef struct {
    vtr_surface surface;
    vtr_bsdf bsdf;
    vtr_media far_media; /* Beyond solid glass. */
    float occlusion, brightest;
    bool is_matte; /* It has been made so, as a shortcut. */
    bool is_guide; /* The denoiser's guides are taken here. */
} vtr_path_vertex;

/* Light that reaches the camera by this path, times exposure. */
void vtr_path_add(vtr_path_state *path, vtr_vector radiance);
/* Samples each kind of light from the vertex. Gives the luminance that they bring about there, times exposure. */
float vtr_path_add_direct_light(vtr_path_state *path, const vtr_path_vertex *vertex);
/* What the ray meets that shines. */
void vtr_path_add_area_lamps(vtr_path_state *path, float far_m);
void vtr_path_add_emission(vtr_path_state *path, const vtr_path_vertex *vertex);
void vtr_path_add_sky(vtr_path_state *path);

void vtr_path_absorb(vtr_path_state *path, const vtr_traced_material *medium, float distance_m);
/* Absorbs along the ray that has come, and gives eta. The surface changes if glass touches something else there. */
float vtr_path_pass_volumes(vtr_path_state *path, vtr_path_vertex *vertex, float distance_m);

/* Where a ray in that direction starts, so that it clears the surface. */
vtr_vector vtr_ray_origin(const vtr_path_vertex *vertex, vtr_vector direction);

static inline vtr_vector vtr_path_random(const vtr_path_state *path, uint32_t set) {
    return vtr_sampler_draw(path->sampler, set + VTR_SETS_A_BOUNCE * path->bounce);
}

static inline float vtr_roughest_clear_glass(const vtr_shot *shot) {
    return shot->is_exact ? 0.02f : 0.3f;
}

#endif
