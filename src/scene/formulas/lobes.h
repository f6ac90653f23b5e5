/* The lobes of glTF's materials. The microfacet model is GGX (Walter et al., EGSR 2007). */
#ifndef VTR_FORMULAS_LOBES_H
#define VTR_FORMULAS_LOBES_H
#include "scene/formulas/language.h"

#define DIELECTRIC_F0 0.04f

/* Never quite a mirror, which would reflect a point light in no pixel at all. */
FORMULA float ggx_alpha(float roughness) {
    return squared(VTR_MAX(roughness, 0.045f));
}

FORMULA float smith_root(float cosine, float alpha) {
    return sqrtf(lerp(squared(cosine), 1.0f, squared(alpha)));
}

/* Height-correlated masking and shadowing, over 4 (n.v) (n.l) (Heitz, JCGT 2014). */
FORMULA float smith_visibility(float n_dot_v, float n_dot_l, float alpha) {
    return 0.5f / (n_dot_l * smith_root(n_dot_v, alpha) + n_dot_v * smith_root(n_dot_l, alpha));
}

FORMULA float schlick_weight(float cosine) {
    return squared(squared(1.0f - cosine)) * (1.0f - cosine);
}

/* The roughness of the round lobe that loses as much between its facets as a brushed one. That follows the slopes that
 * the eye looks along, and the mean slope where it looks straight down. The eye's parts are along and across the grain.
 */
FORMULA float brushed_roughness(float alpha_along, float alpha_across, float eye_along, float eye_across) {
    float mean = (squared(alpha_along) + squared(alpha_across)) / 2.0f;
    float seen = squared(alpha_along * eye_along) + squared(alpha_across * eye_across) +
                 mean * (1.0f - squared(eye_along) - squared(eye_across));
    return sqrtf(sqrtf(VTR_MAX(lerp(mean, seen, 0.5f), 0.0f)));
}

/* Cloth's fibres (Estevez and Kulla, "Production Friendly Microfacet Sheen BRDF", 2017). */
FORMULA float sheen_fit(float cosine, float alpha) {
    float t = squared(1.0f - alpha);
    float rise = lerp(3.82987f, 3.32435f, t) * powf(VTR_MAX(cosine, 1e-6f), lerp(0.19823f, 0.16801f, t));
    return lerp(21.5473f, 25.3245f, t) / (1.0f + rise) + lerp(-1.97760f, -1.27393f, t) * cosine +
           lerp(-4.32054f, -4.85967f, t);
}

FORMULA float sheen_lambda(float cosine, float alpha) {
    float fit = sheen_fit(VTR_MIN(cosine, 1.0f - cosine), alpha);
    return expf(cosine < 0.5f ? fit : 2.0f * sheen_fit(0.5f, alpha) - fit);
}

FORMULA float sheen_alpha(float roughness) {
    return squared(VTR_MAX(roughness, 0.1f));
}

FORMULA float sheen_distribution(float n_dot_h, float alpha) {
    return (2.0f + 1.0f / alpha) * powf(VTR_MAX(1.0f - squared(n_dot_h), 1e-8f), 0.5f / alpha) / (2.0f * VTR_PI);
}

/* Times the light's cosine. */
FORMULA float sheen_lobe(float n_dot_v, float n_dot_l, float n_dot_h, float roughness) {
    float alpha = sheen_alpha(roughness);
    float hidden = 1.0f + sheen_lambda(n_dot_v, alpha) + sheen_lambda(n_dot_l, alpha);
    return n_dot_l > 0.0f ? sheen_distribution(n_dot_h, alpha) / (hidden * 4.0f * n_dot_v) : 0.0f;
}

/* Light bends less, and so scatters less, as the index of refraction nears 1. */
FORMULA float thin_wall_alpha(float alpha, float ior) {
    return alpha * clamp_share(2.0f * ior - 2.0f);
}

#endif
