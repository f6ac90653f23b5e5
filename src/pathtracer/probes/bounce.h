/* The light that arrives at a point from the sky and from other surfaces, which are all taken to be matte. */
#ifndef VTR_PATHTRACER_PROBES_BOUNCE_H
#define VTR_PATHTRACER_PROBES_BOUNCE_H
#include "pathtracer/probes/cache.h"
#include "pathtracer/probes/dome.h"

enum { VTR_MOST_PLAIN_LIGHTS = 12 };

/* A sun or a fire, as the rasteriser has it. */
typedef struct {
    vtr_vector place;    /* The direction to a sun, or a position. */
    vtr_vector strength; /* Lux, or candela. */
    float spread;        /* The tangent of a sun's angular radius. */
    float radius_m;      /* Within which a fire gets no brighter. */
    float range_m;       /* 0 for a sun. */
} vtr_plain_light;

/* The world gives the surfaces, the lamps and what glows. Its own sky and suns are not used. */
typedef struct {
    vtr_world world;
    vtr_dome dome;
    vtr_plain_light lights[VTR_MOST_PLAIN_LIGHTS];
    uint32_t light_count;
    float unlit_nits;   /* Of a white surface that takes no light. */
    bool casts_shadows; /* Of suns, points and spots. */
} vtr_probe_scene;

typedef VTR_ARRAY(vtr_probe_cache_entry) vtr_probe_cache_entries;

/* One thread's. */
typedef struct {
    const vtr_probe_scene *scene;
    const vtr_probe_cache *cache;   /* Without one, paths end after a few bounces. */
    vtr_probe_cache_entries *found; /* For the cache. */
    float least_cell_m;
    vtr_sampler sampler;
    uint32_t ray_count;
    bool is_out_of_memory;
} vtr_bouncer;

/* Where light is gathered; `origin` is clear of the surface. */
typedef struct {
    vtr_vector origin, normal, face_normal;
} vtr_gather_point;

/* One sample of what a white matte surface would reflect, in nits. Suns and lamps count only once they have bounced. */
typedef struct {
    vtr_vector sky, open_sky; /* The second is what the first would be if nothing stood in the way. */
    vtr_vector glow, bounce;
    bool met_moving;
} vtr_gathered;

vtr_gathered vtr_gather_diffuse(vtr_bouncer *bouncer, const vtr_gather_point *point);
/* One sample of a GGX lobe: the nits that come from surfaces, and fourth the share of the sky's that arrives. */
vtr_vector vtr_gather_specular(vtr_bouncer *bouncer, const vtr_gather_point *point, vtr_vector to_eye, float roughness);

#endif
