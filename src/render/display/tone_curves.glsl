// Each takes and gives linear Rec. 709. The matrices are written row by row, and so multiply from the right.
#include "render/shared/maths.glsl"

// Khronos PBR Neutral: base colours come through unchanged, and only highlights are compressed.
vec3 neutral_curve(vec3 color) {
    const float KNEE = 0.76, HEADROOM = 1.0 - KNEE, DESATURATION = 0.15;
    float least = min(min(color.r, min(color.g, color.b)), 0.08);
    color -= least - 6.25 * square(least);
    float peak = max(max_of(color), KNEE), compressed = 1.0 - square(HEADROOM) / (peak + HEADROOM - KNEE);
    return mix(vec3(compressed), color * (compressed / peak), 1.0 / (DESATURATION * (peak - compressed) + 1.0));
}

// Stephen Hill's fit of the ACES reference and output transforms, with the input divided by 0.6.
vec3 aces_curve(vec3 color) {
    vec3 v = color / 0.6 * mat3(0.59719, 0.35458, 0.04823, 0.07600, 0.90834, 0.01566, 0.02840, 0.13383, 0.83777);
    v = (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.4329510) + 0.238081);
    return v * mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602);
}

// Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its contrast curve.
vec3 agx_curve(vec3 color) {
    const mat3 INSET = mat3(0.842479, 0.078434, 0.079224, 0.042328, 0.878469, 0.079166, 0.042376, 0.078434, 0.879143);
    const float LOWEST_STOP = -12.47393, HIGHEST_STOP = 4.026069;
    vec3 x = saturate((log2(max(color * INSET, 1e-10)) - LOWEST_STOP) / (HIGHEST_STOP - LOWEST_STOP));
    x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
    return pow(max(x * inverse(INSET), 0.0), vec3(2.2));
}

// In the order of the setting's choices.
vec3 tone_curve(uint choice, vec3 color) {
    return saturate(choice == 0 ? neutral_curve(color) : choice == 1 ? aces_curve(color) : choice == 2 ? agx_curve(color) : choice == 3 ? color / (1.0 + color) : color);
}

// A polynomial in the fourth root is within 0.02 of an 8-bit level of the power, and far cheaper on a CPU.
vec3 srgb_from_linear(vec3 linear) {
    vec3 x = sqrt(sqrt(linear));
    vec3 curve = (((0.0775569 * x - 0.3248279) * x + 1.1120477) * x + 0.2005067) * x - 0.0652287;
    return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}
