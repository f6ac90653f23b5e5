/* All that paths meet: the path tracer's copy of a scene. */
#ifndef VTR_PATHTRACER_WORLD_H
#define VTR_PATHTRACER_WORLD_H
#include "pathtracer/light/lights.h"
#include "pathtracer/light/sky.h"
#include "pathtracer/sampler.h"
#include "pathtracer/scatter/albedo.h"

/* A zeroed one is empty. It is large, so keep it on the heap. */
typedef struct {
    vtr_identity *identity; /* Held; of the scene that it was made from. */
    uint32_t thread_limit;  /* Embree's. */
    vtr_materials materials;
    vtr_geometry geometry;
    vtr_lights lights;
    vtr_sky sky;
    vtr_albedo_tables albedos;
    vtr_sobol_table sobol;
} vtr_world;

typedef struct {
    double time_s;
    float shutter_s; /* 0: nothing is blurred. */
    float sky_scale; /* Multiplies the environment's light. */
    bool is_unlit;   /* Only surfaces are asked for, so the lights and the sky are left as they are. */
} vtr_world_moment;

/* Of a scene that is updated to that time, doing only the work that its changes need. The world points into the scene:
 * sync again before tracing if that may have changed. */
bool vtr_world_sync(vtr_world *world, vitrine_scene *scene, const vtr_world_moment *moment, vtr_status *status);
void vtr_world_clear(vtr_world *world);

static inline vtr_spot vtr_world_spot(const vtr_world *world, const vtr_hit *hit) {
    return vtr_spot_at(&world->geometry, &world->materials, vtr_part_of_hit(&world->geometry, hit), hit->triangle,
                       hit->u, hit->v);
}

#endif
