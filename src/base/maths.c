#include "base/maths.h"

bool vtr_matrix_mirrors(const mat4s *matrix) {
    vec3s x = glms_vec3(matrix->col[0]), y = glms_vec3(matrix->col[1]), z = glms_vec3(matrix->col[2]);
    return glms_vec3_dot(glms_vec3_cross(x, y), z) < 0;
}

mat4s vtr_matrix_facing(vec3s position, vec3s forward, vec3s up) {
    vec3s back = glms_vec3_norm2(forward) > 0 ? vtr_vec3_normalize(glms_vec3_negate(forward)) : vtr_vec3(0, 0, 1);
    vec3s right = glms_vec3_cross(vtr_vec3_normalize(up), back);
    if (glms_vec3_norm2(right) < 1e-12f)
        right = glms_vec3_cross(fabsf(back.y) > 0.9f ? vtr_vec3(0, 0, -1) : vtr_vec3(0, 1, 0), back);
    right = vtr_vec3_normalize(right);
    return (mat4s){.col = {glms_vec4(right, 0), glms_vec4(glms_vec3_cross(back, right), 0), glms_vec4(back, 0),
                           glms_vec4(position, 1)}};
}

vtr_box vtr_box_transform(vtr_box box, const mat4s *matrix) {
    if (vtr_box_is_empty(box))
        return box;
    const vec3s center = vtr_transform_point(matrix, vtr_box_center(box)), half = vtr_box_half_size(box);
    vec3s reach = {{0, 0, 0}};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            reach.raw[row] += fabsf(matrix->raw[column][row]) * half.raw[column];
    return (vtr_box){glms_vec3_sub(center, reach), glms_vec3_add(center, reach)};
}

uint16_t vtr_half_from_float(float value) {
    if (isnan(value))
        return 0;
    /* Scaling by 2^-112 moves the exponent to a half's bias, and lets the hardware make the subnormals. */
    float rebiased = VTR_MIN(fabsf(value), 65504.0f) * 0x1p-112f;
    uint32_t bits = 0;
    memcpy(&bits, &rebiased, sizeof bits);
    return (uint16_t)((bits + 0x1000u) >> 13 | (value < 0 ? 0x8000u : 0));
}

float vtr_linear_from_srgb(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

float vtr_srgb_from_linear(float linear) {
    return linear <= 0.0031308f ? linear * 12.92f : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
}

float vtr_halton(uint32_t index, uint32_t base) {
    double value = 0, weight = 1;
    for (; index > 0; index /= base) {
        weight /= base;
        value += weight * (index % base);
    }
    return (float)value;
}
