/* Vectors and matrices (cglm's value types; matrices are columns), boxes, and number formats. */
#ifndef VTR_BASE_MATHS_H
#define VTR_BASE_MATHS_H
#define CGLM_ALL_UNALIGNED
#include "base/common.h"
#include <cglm/struct/mat4.h>
#include <cglm/struct/quat.h>
#include <cglm/struct/vec2.h>
#include <cglm/struct/vec3.h>
#include <cglm/struct/vec4.h>

#define VTR_PI 3.14159265358979323846f

static inline vec3s vtr_vec3(float x, float y, float z) {
    return (vec3s){{x, y, z}};
}

static inline vec4s vtr_vec4(float x, float y, float z, float w) {
    return (vec4s){{x, y, z, w}};
}

static inline vec3s vtr_vec3_at(const float *values, size_t index) {
    return vtr_vec3(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
}

/* Only a zero vector gives zero. Use these, not cglm's: since 0.9.3 it gives zero for any vector shorter than
 * FLT_EPSILON, such as the cross product of a triangle's sides of 0.3 mm. */
static inline vec3s vtr_vec3_with_length(vec3s v, float length) {
    const float squared = glms_vec3_norm2(v);
    if (isnormal(squared))
        return glms_vec3_scale(v, length / sqrtf(squared));
    /* The square has left a float's range, but not a double's. */
    const double x = v.x, y = v.y, z = v.z, norm = sqrt(x * x + y * y + z * z);
    const double scale = norm > 0 ? length / norm : 0;
    return vtr_vec3((float)(x * scale), (float)(y * scale), (float)(z * scale));
}

static inline vec3s vtr_vec3_normalize(vec3s v) {
    return vtr_vec3_with_length(v, 1);
}

static inline vec2s vtr_vec2_normalize(vec2s v) {
    const vec3s unit = vtr_vec3_normalize(vtr_vec3(v.x, v.y, 0));
    return (vec2s){{unit.x, unit.y}};
}

static inline vec3s vtr_transform_point(const mat4s *matrix, vec3s point) {
    return glms_mat4_mulv3(*matrix, point, 1);
}

static inline vec4s vtr_matrix_row(const mat4s *matrix, int row) {
    return vtr_vec4(matrix->raw[0][row], matrix->raw[1][row], matrix->raw[2][row], matrix->raw[3][row]);
}

/* True if the matrix turns right-handed into left-handed. */
bool vtr_matrix_mirrors(const mat4s *matrix);

/* A frame at `position` whose -Z is `forward` and whose +Y leans to `up`; any two vectors will do. */
mat4s vtr_matrix_facing(vec3s position, vec3s forward, vec3s up);

typedef struct {
    vec3s min, max;
} vtr_box;

static inline vtr_box vtr_box_empty(void) {
    return (vtr_box){{{FLT_MAX, FLT_MAX, FLT_MAX}}, {{-FLT_MAX, -FLT_MAX, -FLT_MAX}}};
}

static inline bool vtr_box_is_empty(vtr_box box) {
    return !(box.min.x <= box.max.x);
}

static inline vtr_box vtr_box_join(vtr_box a, vtr_box b) {
    return (vtr_box){glms_vec3_minv(a.min, b.min), glms_vec3_maxv(a.max, b.max)};
}

static inline vtr_box vtr_box_add(vtr_box box, vec3s point) {
    return vtr_box_join(box, (vtr_box){point, point});
}

static inline bool vtr_box_holds(vtr_box outer, vtr_box inner) {
    return inner.min.x >= outer.min.x && inner.min.y >= outer.min.y && inner.min.z >= outer.min.z &&
           inner.max.x <= outer.max.x && inner.max.y <= outer.max.y && inner.max.z <= outer.max.z;
}

static inline vec3s vtr_box_center(vtr_box box) {
    return glms_vec3_scale(glms_vec3_add(box.min, box.max), 0.5f);
}

static inline vec3s vtr_box_half_size(vtr_box box) {
    return glms_vec3_scale(glms_vec3_sub(box.max, box.min), 0.5f);
}

vtr_box vtr_box_transform(vtr_box box, const mat4s *matrix);

uint16_t vtr_half_from_float(float value); /* Clamps to the largest half; NaN gives 0. */
float vtr_linear_from_srgb(float encoded);
float vtr_srgb_from_linear(float linear);

/* The `index`th number of the Halton sequence, in [0, 1). */
float vtr_halton(uint32_t index, uint32_t base);

#endif
