#include "asset/transform.h"

mat4s vtr_transform_linear(const vtr_transform *transform) {
    const vec3s scale = transform->scale, shear = transform->shear;
    const mat4s upper = {{{scale.x, 0, 0, 0}, {shear.x, scale.y, 0, 0}, {shear.y, shear.z, scale.z, 0}, {0, 0, 0, 1}}};
    return glms_mat4_mul(glms_quat_mat4(glms_quat_normalize(transform->rotation)), upper);
}

vtr_transform vtr_transform_from_columns(const double matrix[16]) {
    vec3s column[3];
    for (size_t i = 0; i < 3; i++)
        column[i] = vtr_vec3((float)matrix[4 * i], (float)matrix[4 * i + 1], (float)matrix[4 * i + 2]);
    /* A QR decomposition: the rotation's x lies along the first column, and its y in the plane of the first two. */
    const mat4s frame = vtr_matrix_facing(vtr_vec3(0, 0, 0), glms_vec3_negate(column[0]), column[1]);
    const vec3s x = glms_vec3(frame.col[2]), y = glms_vec3(frame.col[1]), z = glms_vec3_cross(x, y);
    const mat4s rotation = {.col = {glms_vec4(x, 0), glms_vec4(y, 0), glms_vec4(z, 0), vtr_vec4(0, 0, 0, 1)}};
    return (vtr_transform){
        .translation_m = {matrix[12], matrix[13], matrix[14]},
        .rotation = glms_mat4_quat(rotation),
        .scale = {{glms_vec3_dot(x, column[0]), glms_vec3_dot(y, column[1]), glms_vec3_dot(z, column[2])}},
        .shear = {{glms_vec3_dot(x, column[1]), glms_vec3_dot(x, column[2]), glms_vec3_dot(y, column[2])}},
    };
}
