// Interference in a thin film, summed over the spectrum in Fourier space (Belcour and Barla, SIGGRAPH 2017).
#include "render/shading/brdf.glsl"

// The eye's response to fringes with this path difference, in linear Rec. 709; the colour matching functions are
// Gaussians.
vec3 fringe_color(float path_nm, vec3 shift) {
    const vec4 HEIGHT = vec4(5.4856e-13, 4.4201e-13, 5.2481e-13, 9.7470e-14),
               CENTER = vec4(1.6810e6, 1.7953e6, 2.2084e6, 2.2399e6);
    const vec4 VARIANCE = vec4(4.3278e9, 9.3046e9, 6.6121e9, 4.5282e9);
    float phase = 2.0 * PI * 1e-9 * path_nm;
    vec4 lobes = HEIGHT * sqrt(2.0 * PI * VARIANCE) / 1.0685e-7 * cos(CENTER * phase + shift.xyzx) *
                 exp(-square(phase) * VARIANCE);
    return vec3(lobes.x + lobes.w, lobes.yz) *
           mat3(3.2404542, -1.5371385, -0.4985314, -0.9692660, 1.8760108, 0.0415560, 0.0556434, -0.2040259, 1.0572252);
}

// The reflectance of a film in air on a base that, bare, reflects `base_f0` head on.
vec3 thin_film_fresnel(float cosine, float film_ior, float film_nm, vec3 base_f0) {
    float inner_cosine = sqrt(saturate(1.0 - (1.0 - square(cosine)) / square(film_ior)));
    float top = mix(square((film_ior - 1.0) / (film_ior + 1.0)), 1.0, schlick_weight(cosine));
    vec3 root = sqrt(min(base_f0, 0.9999)), base_ior = (1.0 + root) / (1.0 - root),
         contrast = (base_ior - film_ior) / (base_ior + film_ior);
    vec3 bottom = mix(contrast * contrast, vec3(1.0), schlick_weight(inner_cosine));
    vec3 round_trip = clamp(top * bottom, 1e-5, 0.9999), from_below = square(1.0 - top) * bottom / (1.0 - round_trip);
    // Reflection from a denser medium turns the phase by half a wave.
    vec3 shift = PI * (1.0 + vec3(lessThan(base_ior, vec3(film_ior))));
    float path_nm = 2.0 * film_ior * film_nm * inner_cosine;
    vec3 amplitude = 2.0 * (from_below - (1.0 - top)) * sqrt(round_trip);
    return saturate(top + from_below +
                    amplitude *
                        (fringe_color(path_nm, shift) + sqrt(round_trip) * fringe_color(2.0 * path_nm, 2.0 * shift)));
}
