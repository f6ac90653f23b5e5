/* All that the paths of one picture read. */
#ifndef VTR_PATHTRACER_SHOT_H
#define VTR_PATHTRACER_SHOT_H
#include "pathtracer/camera.h"
#include "pathtracer/survey/cache.h"
#include "pathtracer/survey/patches.h"
#include "scene/ground.h"

typedef struct {
    const vtr_world *world;
    vtr_traced_camera camera;
    float exposure, unlit_exposure; /* The sky has its own. */
    uint32_t seed, most_bounces;
    float footprint_px; /* How wide a camera's ray is, for filtering textures. */
    bool is_jittered;
    bool casts_shadows; /* Of suns, points and spots. */
    bool uses_occlusion_maps;
    /* Otherwise shadow rays pass straight through curved glass, what only a rough surface sees is itself taken to be
     * rough, and paths end in the cache. All that is far less noisy. */
    bool is_exact;
    bool shows_sky;           /* Otherwise what the camera does not hit is left open, for a backdrop. */
    vtr_panorama blurred_sky; /* Owned; shown in its place if it has pixels. */
    bool has_ground;
    vtr_ground ground;
    vtr_bright_patches patches;
    vtr_radiance_cache cache;
} vtr_shot;

/* In the order of the setting's choices. */
enum { VTR_DENOISE_ON, VTR_DENOISE_OFF, VTR_DENOISE_OIDN };

/* As the scene's settings say; it also syncs the world. With `is_unlit` it will do only for data outputs. A zeroed shot
 * may be prepared or freed. */
bool vtr_shot_prepare(vtr_shot *shot, vtr_world *world, vitrine_scene *scene, uint32_t width, uint32_t height,
                      bool is_unlit, vtr_status *status);
void vtr_shot_free(vtr_shot *shot);

/* A path's light is kept apart by how it came, since each kind has noise and detail of its own. */
typedef enum {
    VTR_EMITTED,  /* Seen directly, the sky included. */
    VTR_DIRECT,   /* Diffused once. */
    VTR_INDIRECT, /* Diffused after more bounces. */
    VTR_SPECULAR,
    /* These two are not light, but shares of the background: */
    VTR_SEEN_THROUGH, /* what shows through glass, */
    VTR_GROUND_SHADE, /* and what the ground's shadow hides. */
    VTR_COMPONENT_COUNT
} vtr_component;

/* The normal and the diffuse albedo are of the first surface that is no mirror and no smooth glass. */
typedef struct {
    vtr_vector components[VTR_COMPONENT_COUNT]; /* Times exposure. */
    vtr_vector diffuse_albedo, specular_albedo, normal;
    float depth_m; /* Of the very first; 0 where there is none. */
} vtr_path_result;

/* Which of the sampler's sets serves what. Each bounce has the last four again. */
enum {
    VTR_SET_CAMERA,
    VTR_SET_PATH,
    VTR_SET_GROUND,
    VTR_SET_GROUND_LIGHTS,
    VTR_SET_BSDF,
    VTR_SET_SKY,
    VTR_SET_SUN,
    VTR_SET_LAMP,
    VTR_SETS_A_BOUNCE = 4
};

#endif
