/* Four floats in a vector register, for inner loops. + - * / work on all lanes, and with a float on either side.
 * A point, direction or colour takes the first three, and keeps the fourth finite. */
#ifndef VTR_BASE_VECTOR_H
#define VTR_BASE_VECTOR_H
#include "base/maths.h"
#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef float vtr_vector __attribute__((vector_size(16)));
typedef int32_t vtr_lane_mask __attribute__((vector_size(16))); /* What comparing two vectors gives. */

static inline vtr_vector vec_xyz(float x, float y, float z) {
    return (vtr_vector){x, y, z, 0};
}

static inline vtr_vector vec_all(float value) {
    return (vtr_vector){value, value, value, value};
}

static inline vtr_vector vec_load3(const float *values) {
    return vec_xyz(values[0], values[1], values[2]);
}

static inline vtr_vector vec_load4(const float *values) {
    vtr_vector v;
    memcpy(&v, values, sizeof v);
    return v;
}

static inline vtr_vector vec_from(vec3s v) {
    return vec_load3(v.raw);
}

static inline vtr_vector vec_where(vtr_lane_mask mask, vtr_vector yes, vtr_vector no) {
    return (vtr_vector)((mask & (vtr_lane_mask)yes) | (~mask & (vtr_lane_mask)no));
}

static inline vtr_vector vec_with_w(vtr_vector v, float w) {
    return vec_where((vtr_lane_mask){-1, -1, -1, 0}, v, vec_all(w));
}

/* Where `a` is NaN, these two give `b`. */
#ifdef __SSE2__
static inline vtr_vector vec_min(vtr_vector a, vtr_vector b) {
    return _mm_min_ps(a, b);
}

static inline vtr_vector vec_max(vtr_vector a, vtr_vector b) {
    return _mm_max_ps(a, b);
}

static inline vtr_vector vec_sqrt(vtr_vector v) {
    return _mm_sqrt_ps(v);
}
#else
static inline vtr_vector vec_min(vtr_vector a, vtr_vector b) {
    return vec_where(a < b, a, b);
}

static inline vtr_vector vec_max(vtr_vector a, vtr_vector b) {
    return vec_where(a > b, a, b);
}

static inline vtr_vector vec_sqrt(vtr_vector v) {
    return (vtr_vector){sqrtf(v[0]), sqrtf(v[1]), sqrtf(v[2]), sqrtf(v[3])};
}
#endif

static inline vtr_vector vec_abs(vtr_vector v) {
    return (vtr_vector)((vtr_lane_mask)v & INT32_MAX);
}

static inline vtr_vector vec_clamp(vtr_vector v, float low, float high) {
    return vec_min(vec_max(v, vec_all(low)), vec_all(high));
}

static inline vtr_vector vec_mix(vtr_vector a, vtr_vector b, float share) {
    return a + (b - a) * share;
}

static inline float vec_sum3(vtr_vector v) {
    return v[0] + v[1] + v[2];
}

static inline float vec_sum4(vtr_vector v) {
    return (v[0] + v[2]) + (v[1] + v[3]);
}

static inline float vec_largest(vtr_vector v) {
    return VTR_MAX(VTR_MAX(v[0], v[1]), v[2]);
}

static inline float vec_least(vtr_vector v) {
    return VTR_MIN(VTR_MIN(v[0], v[1]), v[2]);
}

static inline float vec_dot(vtr_vector a, vtr_vector b) {
    return vec_sum3(a * b);
}

static inline vtr_vector vec_yzx(vtr_vector v) {
    return (vtr_vector){v[1], v[2], v[0], v[3]};
}

static inline vtr_vector vec_cross(vtr_vector a, vtr_vector b) {
    return vec_yzx(a * vec_yzx(b) - vec_yzx(a) * b);
}

static inline float vec_length(vtr_vector v) {
    return sqrtf(vec_dot(v, v));
}

/* Gives 0 for 0. */
static inline vtr_vector vec_unit(vtr_vector v) {
    return v / sqrtf(vec_dot(v, v) + 1e-36f);
}

/* The same, even for a vector so short or long that its square is beyond a float. */
static inline vtr_vector vec_rescaled_unit(vtr_vector v) {
    const float squared = vec_dot(v, v);
    if (squared > 1e-24f && squared < 1e30f)
        return v / sqrtf(squared);
    return vec_unit(v / (vec_largest(vec_abs(v)) + 1e-37f));
}

/* `v` mirrored in the plane with this unit normal. */
static inline vtr_vector vec_mirror(vtr_vector v, vtr_vector normal) {
    return v - normal * (2 * vec_dot(v, normal));
}

static inline float vec_luminance(vtr_vector linear) {
    return vec_dot(linear, vec_xyz(0.2126f, 0.7152f, 0.0722f));
}

static inline vtr_vector vec_exp(vtr_vector v) {
    return vec_xyz(expf(v[0]), expf(v[1]), expf(v[2]));
}

/* Three axes; with an origin, an affine transform. */
typedef struct {
    vtr_vector x, y, z;
} vtr_basis;

typedef struct {
    vtr_basis axes;
    vtr_vector origin;
} vtr_affine;

static inline vtr_vector vtr_basis_apply(const vtr_basis *basis, vtr_vector local) {
    return basis->x * local[0] + basis->y * local[1] + basis->z * local[2];
}

/* The inverse of that, for orthonormal axes. */
static inline vtr_vector vtr_basis_project(const vtr_basis *basis, vtr_vector v) {
    return vec_xyz(vec_dot(basis->x, v), vec_dot(basis->y, v), vec_dot(basis->z, v));
}

/* Duff et al., "Building an Orthonormal Basis, Revisited", JCGT 2017. */
static inline vtr_basis vtr_basis_around(vtr_vector z) {
    const float side = copysignf(1, z[2]), a = -1 / (side + z[2]), b = z[0] * z[1] * a;
    return (vtr_basis){vec_xyz(1 + side * z[0] * z[0] * a, side * b, -side * z[0]),
                       vec_xyz(b, side + z[1] * z[1] * a, -z[1]), z};
}

static inline vtr_affine vtr_affine_from(const mat4s *m) {
    return (vtr_affine){{vec_load3(m->raw[0]), vec_load3(m->raw[1]), vec_load3(m->raw[2])}, vec_load3(m->raw[3])};
}

static inline vtr_vector vtr_affine_apply(const vtr_affine *transform, vtr_vector point) {
    return vtr_basis_apply(&transform->axes, point) + transform->origin;
}

static inline vtr_affine vtr_affine_mix(const vtr_affine *a, const vtr_affine *b, float share) {
    return (vtr_affine){{vec_mix(a->axes.x, b->axes.x, share), vec_mix(a->axes.y, b->axes.y, share),
                         vec_mix(a->axes.z, b->axes.z, share)},
                        vec_mix(a->origin, b->origin, share)};
}

static inline bool vtr_affine_equals(const vtr_affine *a, const vtr_affine *b) {
    const vtr_lane_mask differs =
        (a->axes.x != b->axes.x) | (a->axes.y != b->axes.y) | (a->axes.z != b->axes.z) | (a->origin != b->origin);
    return !(differs[0] | differs[1] | differs[2]);
}

static inline bool vtr_basis_is_invertible(const vtr_basis *basis) {
    const float volume = fabsf(vec_dot(vec_cross(basis->y, basis->z), basis->x));
    return volume > 1e-30f && volume < 1e30f &&
           volume > 1e-5f * vec_length(basis->x) * vec_length(basis->y) * vec_length(basis->z);
}

/* What carries normals: the cofactors, without the sign of a mirroring. They are not of unit length. */
static inline vtr_basis vtr_basis_for_normals(const vtr_basis *basis) {
    const vtr_vector x = vec_cross(basis->y, basis->z);
    const float sign = copysignf(1, vec_dot(x, basis->x));
    return (vtr_basis){x * sign, vec_cross(basis->z, basis->x) * sign, vec_cross(basis->x, basis->y) * sign};
}

/* Denormal numbers are very slow. This makes the thread flush them to zero, and gives what to restore. */
static inline uint32_t vtr_flush_denormals(void) {
#ifdef __SSE2__
    enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x0040 };
    const uint32_t before = _mm_getcsr();
    _mm_setcsr(before | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
    return before;
#else
    return 0;
#endif
}

static inline void vtr_restore_denormals(uint32_t before) {
#ifdef __SSE2__
    _mm_setcsr(before);
#else
    (void)before;
#endif
}

#endif
