// The GGX microfacet model (Walter et al., EGSR 2007).
#ifndef BRDF_GLSL
#define BRDF_GLSL
#include "render/shared/maths.glsl"

const float DIELECTRIC_F0 = 0.04;

// Never quite a mirror, which would reflect a point light in no pixel at all.
float ggx_alpha(float roughness) {
    return square(max(roughness, 0.045));
}

// For a halfway vector of any length, so that it need not wait for a root and a division.
float ggx_distribution(float n_dot_h, float h_dot_h, float alpha) {
    return square(alpha * h_dot_h / (max(h_dot_h - square(n_dot_h), 0.0) + square(n_dot_h * alpha))) / PI;
}

float ggx_distribution(float n_dot_h, float alpha) {
    return ggx_distribution(n_dot_h, 1.0, alpha);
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

// Vectors are in the frame of the grain, the direction across it and the normal; `alpha` is along and across.
float anisotropic_lobe(vec3 to_eye, vec3 to_light, vec3 halfway, vec2 alpha) {
    vec3 stretch = vec3(alpha, 1.0), slope = halfway / stretch;
    float distribution = 1.0 / (PI * alpha.x * alpha.y * square(max(dot(slope, slope), 1e-6)));
    return distribution * 0.5 /
           max(to_light.z * length(to_eye * stretch) + to_eye.z * length(to_light * stretch), 1e-6);
}

// Cloth's fibres (Estevez and Kulla, "Production Friendly Microfacet Sheen BRDF", 2017).
float sheen_fit(float cosine, float alpha) {
    float t = square(1.0 - alpha);
    return mix(21.5473, 25.3245, t) /
               (1.0 + mix(3.82987, 3.32435, t) * pow(max(cosine, 1e-6), mix(0.19823, 0.16801, t))) +
           mix(-1.97760, -1.27393, t) * cosine + mix(-4.32054, -4.85967, t);
}

float sheen_lambda(float cosine, float alpha) {
    float fit = sheen_fit(min(cosine, 1.0 - cosine), alpha);
    return exp(cosine < 0.5 ? fit : 2.0 * sheen_fit(0.5, alpha) - fit);
}

// Times the light's cosine.
float sheen_lobe(float n_dot_v, float n_dot_l, float n_dot_h, float roughness) {
    float alpha = square(max(roughness, 0.1));
    float distribution = (2.0 + 1.0 / alpha) * pow(max(1.0 - square(n_dot_h), 1e-8), 0.5 / alpha) / (2.0 * PI);
    return n_dot_l > 0.0
               ? distribution / ((1.0 + sheen_lambda(n_dot_v, alpha) + sheen_lambda(n_dot_l, alpha)) * 4.0 * n_dot_v)
               : 0.0;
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
