/* A material's properties at one point, with its textures looked up. */
#ifndef VTR_PATHTRACER_LAYERS_H
#define VTR_PATHTRACER_LAYERS_H
#include "pathtracer/world/surface.h"

typedef struct {
    vtr_vector base_color, normal;
    vtr_vector specular_color; /* Multiplies a dielectric's reflectance head on, */
    float specular;            /* and this all of it. */
    float roughness, metallic, ior;

    bool has_more; /* Otherwise the rest is not set. */
    bool is_solid;
    float transmission, diffuse_transmission;
    float clearcoat, clearcoat_roughness, sheen_roughness;
    float iridescence, film_ior, film_nm;
    float anisotropy;
    vtr_vector diffuse_transmission_color, clearcoat_normal, sheen_color;
    vtr_vector sheet_absorbed; /* The share that a thin wall takes, beside its colour. */
    vtr_vector grain;          /* The direction in which it is rougher. */
} vtr_layers;

/* The first leaves the normals and the grain unset, which is enough for light that passes straight through. */
void vtr_layers_of_spot(const vtr_spot *spot, vtr_layers *layers);
void vtr_layers_of_surface(const vtr_surface *surface, vtr_layers *layers);

#endif
