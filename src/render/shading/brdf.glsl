// The GGX microfacet model (Walter et al., EGSR 2007).
#ifndef BRDF_GLSL
#define BRDF_GLSL
#include "render/shared/maths.glsl"

const float DIELECTRIC_F0 = 0.04;

// Never quite a mirror, which would reflect a point light in no pixel at all.
float ggx_alpha(float roughness) {
    return square(max(roughness, 0.045));
}

float ggx_distribution(float n_dot_h, float alpha) {
    return square(alpha / (1.0 - square(n_dot_h) + square(n_dot_h * alpha))) / PI;
}

float smith_root(float cosine, float alpha) {
    return sqrt(mix(square(cosine), 1.0, square(alpha)));
}

// Height-correlated masking and shadowing, over 4 (n.v) (n.l) (Heitz, JCGT 2014).
float smith_visibility(float n_dot_v, float n_dot_l, float alpha) {
    return 0.5 / (n_dot_l * smith_root(n_dot_v, alpha) + n_dot_v * smith_root(n_dot_l, alpha));
}

float schlick_weight(float cosine) {
    return square(square(1.0 - cosine)) * (1.0 - cosine);
}

// A microfacet normal about +Z, with density D (n.h).
vec3 ggx_sample(vec2 random, float alpha) {
    float cosine_squared = (1.0 - random.x) / (1.0 + (square(alpha) - 1.0) * random.x), angle = 2.0 * PI * random.y;
    return vec3(vec2(cos(angle), sin(angle)) * sqrt(saturate(1.0 - cosine_squared)), sqrt(cosine_squared));
}

// One that the eye can see (Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps", 2023).
vec3 ggx_sample_visible(vec2 random, float alpha, vec3 to_eye) {
    vec3 stretched = normalize(vec3(to_eye.xy * alpha, to_eye.z));
    float z = mix(1.0, -stretched.z, random.x), angle = 2.0 * PI * random.y;
    vec3 halfway = vec3(vec2(cos(angle), sin(angle)) * sqrt(saturate(1.0 - z * z)), z) + stretched;
    return normalize(vec3(halfway.xy * alpha, halfway.z));
}

#endif
