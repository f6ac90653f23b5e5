/* Each takes and gives linear Rec. 709. */
#ifndef VTR_FORMULAS_TONE_CURVES_H
#define VTR_FORMULAS_TONE_CURVES_H
#include "scene/formulas/language.h"

/* Khronos PBR Neutral: base colours come through unchanged, and only highlights are compressed. */
FORMULA vtr_vector neutral_curve(vtr_vector color) {
    const float knee = 0.76f, headroom = 1.0f - knee, desaturation = 0.15f;
    float least = VTR_MIN(vec_least(color), 0.08f);
    color -= least - 6.25f * squared(least);
    float peak = VTR_MAX(vec_largest(color), knee);
    float compressed = 1.0f - squared(headroom) / (peak + headroom - knee);
    return vec_mix(vec_all(compressed), color * (compressed / peak),
                   1.0f / (desaturation * (peak - compressed) + 1.0f));
}

/* Stephen Hill's fit of the ACES reference and output transforms, with the input divided by 0.6. */
FORMULA vtr_vector aces_curve(vtr_vector color) {
    vtr_vector v = rows_times(vec_xyz(0.59719f, 0.35458f, 0.04823f), vec_xyz(0.07600f, 0.90834f, 0.01566f),
                              vec_xyz(0.02840f, 0.13383f, 0.83777f), color / 0.6f);
    v = (v * (v + 0.0245786f) - 0.000090537f) / (v * (0.983729f * v + 0.4329510f) + 0.238081f);
    return rows_times(vec_xyz(1.60475f, -0.53108f, -0.07367f), vec_xyz(-0.10208f, 1.10813f, -0.00605f),
                      vec_xyz(-0.00327f, -0.07276f, 1.07602f), v);
}

FORMULA float agx_contrast(float linear) {
    const float lowest_stop = -12.47393f, highest_stop = 4.026069f;
    float x = clamp_share((log2f(VTR_MAX(linear, 1e-10f)) - lowest_stop) / (highest_stop - lowest_stop));
    return (((((15.5f * x - 40.14f) * x + 31.96f) * x - 6.868f) * x + 0.4298f) * x + 0.1191f) * x - 0.00232f;
}

/* Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its contrast curve. The second matrix undoes the first. */
FORMULA vtr_vector agx_curve(vtr_vector color) {
    vtr_vector v = rows_times(vec_xyz(0.842479f, 0.078434f, 0.079224f), vec_xyz(0.042328f, 0.878469f, 0.079166f),
                              vec_xyz(0.042376f, 0.078434f, 0.879143f), color);
    v = rows_times(vec_xyz(1.196879f, -0.098021f, -0.099030f), vec_xyz(-0.052897f, 1.151903f, -0.098961f),
                   vec_xyz(-0.052972f, -0.098043f, 1.151074f),
                   vec_xyz(agx_contrast(v[0]), agx_contrast(v[1]), agx_contrast(v[2])));
    v = vec_max(v, vec_all(0.0f));
    return vec_xyz(powf(v[0], 2.2f), powf(v[1], 2.2f), powf(v[2], 2.2f));
}

/* In the order of the setting's choices. */
FORMULA vtr_vector tone_curve(int choice, vtr_vector color) {
    if (choice == 0)
        color = neutral_curve(color);
    if (choice == 1)
        color = aces_curve(color);
    if (choice == 2)
        color = agx_curve(color);
    if (choice == 3)
        color /= 1.0f + color;
    return vec_clamp(color, 0.0f, 1.0f);
}

/* sRGB's curve above its linear toe. A polynomial in the fourth root is within 0.02 of an 8-bit level of the power, and
 * far cheaper on a CPU. */
#define SRGB_TOE_END 0.0031308f
#define SRGB_TOE_SLOPE 12.92f
FORMULA vtr_vector srgb_above_toe(vtr_vector linear) {
    vtr_vector x = vec_sqrt(vec_sqrt(linear));
    return (((0.0775569f * x - 0.3248279f) * x + 1.1120477f) * x + 0.2005067f) * x - 0.0652287f;
}

#endif
