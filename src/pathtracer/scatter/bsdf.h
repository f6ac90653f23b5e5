/* How a surface scatters light towards one eye: glTF's layers, as the rasteriser stacks them. From the top they are
 * clear coat, sheen, specular reflection, and then diffuse or transmitted light. Values include the light's cosine. */
#ifndef VTR_PATHTRACER_BSDF_H
#define VTR_PATHTRACER_BSDF_H
#include "pathtracer/scatter/albedo.h"
#include "pathtracer/scatter/layers.h"

typedef enum {
    VTR_LOBE_DIFFUSE,
    VTR_LOBE_SPECULAR,
    VTR_LOBE_COAT,
    VTR_LOBE_SHEEN,
    VTR_LOBE_BACKLIT,   /* Diffuse transmission. */
    VTR_LOBE_THIN_WALL, /* The mirror image of a reflection. */
    VTR_LOBE_INTERFACE, /* Reflection and refraction between two media. */
    VTR_LOBE_COUNT
} vtr_lobe;

typedef struct {
    vtr_basis frame;
    vtr_vector to_eye; /* In that frame. */
    vtr_vector alpha;
    vtr_vector f0, f90; /* With the layer's weight in them. */
} vtr_glossy_lobe;

/* What the path brings to the surface. */
typedef struct {
    vtr_vector to_eye, face_normal, smooth_normal;
    float eta;               /* For solid glass: the far side's index of refraction over the near side's. */
    float least_roughness;   /* Path regularisation: blurs highlights that only paths from the light could find. */
    bool favours_reflection; /* Glass reflects more paths than light, since its highlights are seen directly. */
    /* Shadow rays pass this glass, so the light behind it is not sampled from here. Transmission is then left out of
     * values and densities, and is only ever sampled. */
    bool is_clear;
} vtr_arrival;

typedef struct {
    float chances[VTR_LOBE_COUNT]; /* Of being sampled; they sum to 1, or to 0 for a black surface. */
    vtr_vector normal;
    vtr_vector horizon; /* Reflection stays above the plane with this normal, and transmission below it. */
    bool folds;         /* Some lobe reaches past that plane. */
    bool is_wide;       /* Even its specular lobe is, and so counts as diffuse. */
    bool is_mirror;     /* Every lobe is so sharp that only punctual lights are worth sampling. */
    bool has_more, transmits, is_clear, favours_reflection;
    vtr_vector diffuse_albedo, specular_albedo; /* Together, all that it scatters. */
    vtr_vector diffuse;
    vtr_glossy_lobe specular;
    float roughness;

    /* With `has_more`. */
    vtr_glossy_lobe coat;
    vtr_vector sheen, backlit, transmitted, transmitted_alpha;
    vtr_vector interface_f0, interface_f90;
    vtr_vector coat_transmittance; /* For what the surface emits. */
    float sheen_alpha, sheen_eye_masking, eta, interface_weight;
} vtr_bsdf;

void vtr_bsdf_make(const vtr_layers *layers, const vtr_arrival *arrival, const vtr_albedo_tables *tables,
                   vtr_bsdf *bsdf);

/* A Lambertian stand-in of about the same albedo, for a surface that transmits nothing. The layers need no normals. */
void vtr_bsdf_make_matte(const vtr_layers *layers, vtr_vector normal, vtr_vector to_eye,
                         const vtr_albedo_tables *tables, vtr_bsdf *bsdf);

/* What gets straight through glass that is met at this cosine, without the volume's absorption. */
vtr_vector vtr_glass_transmittance(const vtr_layers *layers, const vtr_albedo_tables *tables, float cosine);

typedef struct {
    vtr_vector diffuse, specular; /* The first holds the wide lobes: sheen and diffuse transmission too. */
    float density;                /* With which vtr_bsdf_sample gives that direction. */
} vtr_scattering;

vtr_scattering vtr_bsdf_evaluate(const vtr_bsdf *bsdf, vtr_vector to_light);
/* For a light of no extent, as the rasteriser shades it: a mirror is rough enough to show it. */
vtr_scattering vtr_bsdf_evaluate_punctual(const vtr_bsdf *bsdf, vtr_vector to_light);

typedef struct {
    vtr_vector direction;
    vtr_scattering scattering;
    vtr_lobe lobe;
    bool is_transmitted;
    bool is_clear; /* It went through clear glass; `scattering` is then right only as a ratio. */
} vtr_bsdf_sample;

/* Takes three random numbers. False if the path ends here. */
bool vtr_bsdf_draw(const vtr_bsdf *bsdf, vtr_vector random, vtr_bsdf_sample *sample);

#endif
