/* A node's place relative to its parent. */
#ifndef VTR_ASSET_TRANSFORM_H
#define VTR_ASSET_TRANSFORM_H
#include "base/maths.h"

typedef struct {
    double translation_m[3]; /* Doubles, since survey data puts centimetres a thousand kilometres out. */
    versors rotation;
    vec3s scale;
    vec3s shear; /* xy, xz and yz of the upper triangle whose diagonal is `scale`: with it, any affine matrix fits. */
} vtr_transform;

#define VTR_TRANSFORM_IDENTITY ((vtr_transform){.rotation = {{0, 0, 0, 1}}, .scale = {{1, 1, 1}}})

/* Rotation, scale and shear, without the translation. */
mat4s vtr_transform_linear(const vtr_transform *transform);
vtr_transform vtr_transform_from_columns(const double matrix[16]);

#endif
