/* From a hit to the point of a surface, and to its material there. */
#ifndef VTR_PATHTRACER_SURFACE_H
#define VTR_PATHTRACER_SURFACE_H
#include "pathtracer/world/geometry.h"

/* A place on a triangle: enough to look textures up. */
typedef struct {
    const vtr_part *part;
    const vtr_traced_mesh *shape;
    const vtr_traced_material *material;
    const uint32_t *corners;
    uint32_t triangle;
    float u, v;        /* The shares of the second and third corner. */
    vtr_vector uvs;    /* Both sets. */
    float width_uv[2]; /* Of the ray's footprint in each. */
} vtr_spot;

/* In world space. Normals have unit length, and are on the side that the ray came from. */
typedef struct {
    vtr_spot spot;
    vtr_vector position, face_normal, smooth_normal;
    vtr_vector vertices[3], vertex_normals[3];
    vtr_basis world_from_mesh;
    float double_area_m2;
    float margin_m; /* A ray that starts this far off the face does not meet it again, nor one that coincides. */
    bool is_back, is_mirrored;
} vtr_surface;

static inline vtr_vector vtr_spot_blend(const vtr_spot *spot, vtr_vector a, vtr_vector b, vtr_vector c) {
    return a + (b - a) * spot->u + (c - a) * spot->v;
}

vtr_spot vtr_spot_at(const vtr_geometry *geometry, const vtr_materials *materials, uint32_t part, uint32_t triangle,
                     float u, float v);

/* White for an empty slot. */
static inline vtr_vector vtr_spot_sample(const vtr_spot *spot, vtr_texture_slot slot) {
    const vtr_texture_map *map = &spot->material->maps[slot];
    if (!map->chain)
        return vec_all(1);
    return vtr_texture_sample(map, spot->uvs[2 * map->uv_set], spot->uvs[2 * map->uv_set + 1],
                              spot->width_uv[map->uv_set]);
}

/* With alpha. */
vtr_vector vtr_spot_base_color(const vtr_spot *spot);
/* The share of rays that the surface stops there, by its alpha mode. */
float vtr_spot_coverage(const vtr_spot *spot);

static inline vtr_vector vtr_spot_emission_nits(const vtr_spot *spot) {
    return spot->material->emissive_nits * vtr_spot_sample(spot, VTR_SLOT_EMISSIVE);
}

/* The triangle's corners in world space at a ray's time. */
void vtr_spot_vertices(const vtr_geometry *geometry, const vtr_spot *spot, float time, vtr_vector vertices[3]);

/* Fills the rest of a surface whose `spot` is set. The ray is `width_m` wide there. */
void vtr_surface_meet(const vtr_geometry *geometry, const vtr_ray *ray, float width_m, vtr_surface *surface);

/* The directions in which that slot's u grows and v falls, and the smooth normal. */
vtr_basis vtr_surface_tangents(const vtr_surface *surface, vtr_texture_slot slot);
/* The smooth normal, bent by the normal map in that slot if there is one. */
vtr_vector vtr_surface_mapped_normal(const vtr_surface *surface, vtr_texture_slot slot, float scale);

/* What the material says of its volume's thickness. */
float vtr_surface_thickness_m(const vtr_surface *surface);

/* From the flat face out to the curved surface that its vertex normals describe. */
vtr_vector vtr_surface_bulge(const vtr_surface *surface);

#endif
