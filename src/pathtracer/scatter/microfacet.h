/* Anisotropic GGX, in the frame of the grain, the direction across it and the normal. `alpha` holds the roughness along
 * and across the grain, and then 1. Directions point away from the surface, with z above 0. */
#ifndef VTR_PATHTRACER_MICROFACET_H
#define VTR_PATHTRACER_MICROFACET_H
#include "pathtracer/sampler.h"
#include "scene/formulas/lobes.h"

static inline float vtr_ggx_distribution(vtr_vector alpha, vtr_vector facet) {
    const vtr_vector slope = facet / vec_with_w(alpha, 1);
    return 1 / (VTR_PI * alpha[0] * alpha[1] * squared(vec_dot(slope, slope)));
}

/* The root of Smith's masking function. */
static inline float vtr_ggx_root(vtr_vector alpha, vtr_vector direction) {
    return vec_length(direction * alpha);
}

/* The height-correlated share of facets that both directions see, over the share that the eye sees. It is all that is
 * left of a lobe over the density of its visible normals. */
static inline float vtr_ggx_unshadowed(vtr_vector alpha, vtr_vector to_eye, vtr_vector to_light) {
    const float eye_root = vtr_ggx_root(alpha, to_eye);
    return to_light[2] * (to_eye[2] + eye_root) / (to_light[2] * eye_root + to_eye[2] * vtr_ggx_root(alpha, to_light));
}

/* Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps", 2023. */
static inline vtr_vector vtr_ggx_sample_facet(vtr_vector alpha, vtr_vector to_eye, float u, float v) {
    const vtr_vector stretched = vec_unit(to_eye * alpha);
    return vec_unit((vtr_on_sphere(1 - u * (1 + stretched[2]), v) + stretched) * alpha);
}

/* The density of the direction that such a facet reflects the eye into. */
static inline float vtr_ggx_reflection_density(vtr_vector alpha, vtr_vector to_eye, vtr_vector facet) {
    return vtr_ggx_distribution(alpha, facet) / (2 * (to_eye[2] + vtr_ggx_root(alpha, to_eye)));
}

/* `eta` is the far side's index of refraction over the near side's. 0 means total internal reflection. */
static inline float vtr_refracted_cosine(float cosine, float eta) {
    const float cosine_squared = 1 - (1 - squared(cosine)) / squared(eta);
    return cosine_squared > 0 ? sqrtf(cosine_squared) : 0;
}

static inline vtr_vector vtr_refract(vtr_vector to_eye, vtr_vector facet, float eta) {
    const float cosine = vec_dot(to_eye, facet);
    return facet * (cosine / eta - vtr_refracted_cosine(cosine, eta)) - to_eye / eta;
}

static inline float vtr_fresnel_f0(float eta) {
    return squared((eta - 1) / (eta + 1));
}

/* Fresnel's equations, for unpolarised light. */
static inline float vtr_fresnel(float cosine, float eta) {
    const float inner = vtr_refracted_cosine(cosine, eta);
    if (inner == 0)
        return 1;
    return (squared((cosine - eta * inner) / (cosine + eta * inner)) +
            squared((eta * cosine - inner) / (eta * cosine + inner))) /
           2;
}

#endif
