/* Interference in a thin film, summed over the spectrum in Fourier space (Belcour and Barla, SIGGRAPH 2017). */
#ifndef VTR_FORMULAS_THIN_FILM_H
#define VTR_FORMULAS_THIN_FILM_H
#include "scene/formulas/lobes.h"

/* The Fourier transform of one of the Gaussians that make up the colour matching functions. */
FORMULA float fringe_lobe(float height, float center, float variance, float phase, float shift) {
    return height * sqrtf(2.0f * VTR_PI * variance) / 1.0685e-7f * cosf(center * phase + shift) *
           expf(-squared(phase) * variance);
}

/* The eye's response to fringes with this path difference, in linear Rec. 709. */
FORMULA vtr_vector fringe_color(float path_nm, vtr_vector shift) {
    float phase = 2.0f * VTR_PI * 1e-9f * path_nm;
    float x = fringe_lobe(5.4856e-13f, 1.6810e6f, 4.3278e9f, phase, shift[0]) +
              fringe_lobe(9.7470e-14f, 2.2399e6f, 4.5282e9f, phase, shift[0]);
    float y = fringe_lobe(4.4201e-13f, 1.7953e6f, 9.3046e9f, phase, shift[1]);
    float z = fringe_lobe(5.2481e-13f, 2.2084e6f, 6.6121e9f, phase, shift[2]);
    return rows_times(vec_xyz(3.2404542f, -1.5371385f, -0.4985314f), vec_xyz(-0.9692660f, 1.8760108f, 0.0415560f),
                      vec_xyz(0.0556434f, -0.2040259f, 1.0572252f), vec_xyz(x, y, z));
}

/* Reflection from a denser medium turns the phase by half a wave. */
FORMULA float fringe_shift(float base_ior, float film_ior) {
    return base_ior < film_ior ? 2.0f * VTR_PI : VTR_PI;
}

/* The reflectance of a film in air on a base that, bare, reflects `base_f0` head on. */
FORMULA vtr_vector thin_film_fresnel(float cosine, float film_ior, float film_nm, vtr_vector base_f0) {
    float inner_cosine = sqrtf(clamp_share(1.0f - (1.0f - squared(cosine)) / squared(film_ior)));
    float top = lerp(squared((film_ior - 1.0f) / (film_ior + 1.0f)), 1.0f, schlick_weight(cosine));
    vtr_vector root = vec_sqrt(vec_min(base_f0, vec_all(0.9999f)));
    vtr_vector base_ior = (1.0f + root) / (1.0f - root);
    vtr_vector contrast = (base_ior - film_ior) / (base_ior + film_ior);
    vtr_vector bottom = vec_mix(contrast * contrast, vec_all(1.0f), schlick_weight(inner_cosine));
    vtr_vector round_trip = vec_clamp(top * bottom, 1e-5f, 0.9999f);
    vtr_vector from_below = squared(1.0f - top) * bottom / (1.0f - round_trip);
    vtr_vector shift = vec_xyz(fringe_shift(base_ior[0], film_ior), fringe_shift(base_ior[1], film_ior),
                               fringe_shift(base_ior[2], film_ior));
    float path_nm = 2.0f * film_ior * film_nm * inner_cosine;
    vtr_vector amplitude = 2.0f * (from_below - (1.0f - top)) * vec_sqrt(round_trip);
    vtr_vector fringes =
        fringe_color(path_nm, shift) + vec_sqrt(round_trip) * fringe_color(2.0f * path_nm, 2.0f * shift);
    return vec_clamp(top + from_below + amplitude * fringes, 0.0f, 1.0f);
}

#endif
