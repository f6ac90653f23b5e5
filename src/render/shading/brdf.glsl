// The GGX microfacet model (Walter et al., EGSR 2007).
#ifndef BRDF_GLSL
#define BRDF_GLSL
#include "render/shared/maths.glsl"
#include "scene/formulas/lobes.h"

// For a halfway vector of any length, so that it need not wait for a root and a division.
float ggx_distribution(float n_dot_h, float h_dot_h, float alpha) {
    return square(alpha * h_dot_h / (max(h_dot_h - square(n_dot_h), 0.0) + square(n_dot_h * alpha))) / PI;
}

float ggx_distribution(float n_dot_h, float alpha) {
    return ggx_distribution(n_dot_h, 1.0, alpha);
}

// Vectors are in the frame of the grain, the direction across it and the normal; `alpha` is along and across.
float anisotropic_lobe(vec3 to_eye, vec3 to_light, vec3 halfway, vec2 alpha) {
    vec3 stretch = vec3(alpha, 1.0), slope = halfway / stretch;
    float distribution = 1.0 / (PI * alpha.x * alpha.y * square(max(dot(slope, slope), 1e-6)));
    return distribution * 0.5 /
           max(to_light.z * length(to_eye * stretch) + to_eye.z * length(to_light * stretch), 1e-6);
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
