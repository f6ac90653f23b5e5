/* The scene's suns, lamps and glowing triangles. */
#ifndef VTR_PATHTRACER_LIGHTS_H
#define VTR_PATHTRACER_LIGHTS_H
#include "pathtracer/light/tree.h"
#include "pathtracer/world/surface.h"

typedef struct {
    vtr_basis frame; /* +Z is towards it. */
    vtr_vector lux;
    float chance;
} vtr_sun;

/* A point, spot, rectangle or disc. */
typedef struct {
    vitrine_light_kind kind;
    vtr_vector position;
    vtr_basis frame;     /* +Z is the way that it shines. */
    vtr_vector strength; /* Candela; nits for one with an area. */
    float inverse_range_squared;
    float cone_scale, cone_offset;
    float radius_m, bulb_m;            /* Of what softens a punctual one's shadows, and of what casts none. */
    float half_width_m, half_height_m; /* A disc's are its radius. */
    float area_m2;
} vtr_lamp;

typedef struct {
    uint32_t part, triangle;
} vtr_glowing_triangle;

typedef struct {
    VTR_ARRAY(vtr_sun) suns;
    float sun_versine;                         /* Of half the angle across a sun. */
    VTR_ARRAY(vtr_lamp) lamps;                 /* The tree's first emitters, */
    VTR_ARRAY(vtr_glowing_triangle) triangles; /* and the rest. */
    vtr_light_tree tree;
    bool has_area_lamps;
    uint64_t hash; /* Of what the tree was built from. */
} vtr_lights;

/* Sets each part's `first_emitter`. */
bool vtr_lights_sync(vtr_lights *lights, const vitrine_scene *scene, vtr_geometry *geometry,
                     const vtr_materials *materials, vtr_status *status);
void vtr_lights_free(vtr_lights *lights);

#endif
