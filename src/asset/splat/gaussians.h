/* What the readers of Gaussian splats share: each says what one Gaussian is, and this makes the primitive. */
#ifndef VTR_ASSET_SPLAT_GAUSSIANS_H
#define VTR_ASSET_SPLAT_GAUSSIANS_H
#include "asset/load.h"

typedef struct {
    float position[3];
    float scale[3];    /* Not logarithms. */
    float rotation[4]; /* x first; of any length. */
    float color[3], opacity;
    float harmonics[15][3];
} vtr_gaussian;

typedef struct {
    uint64_t count;
    uint32_t degree; /* Those above VTR_MAX_SPLAT_DEGREE are not asked for. */
    void (*read)(const void *context, size_t index, vtr_gaussian *out); /* On several threads. */
    const void *context;
} vtr_gaussian_source;

/* From the coefficient of the constant spherical harmonic. */
static inline float vtr_gaussian_color(double coefficient) {
    return (float)(0.5 + 0.28209479177387814 * coefficient);
}

bool vtr_gaussians_check_count(uint64_t count, vtr_status *status);
/* Fills and checks a primitive. Gaussians that are too faint to show, or not finite, are left out. */
bool vtr_gaussians_pack(vtr_gaussian_source source, const vtr_load_options *options, vtr_primitive *primitive,
                        vtr_status *status);
/* For a file of splats alone: gives the model a node, and returns the empty primitive of its mesh, or NULL. */
vtr_primitive *vtr_gaussians_add_node(vtr_model *model, vtr_transform placement, vtr_status *status);

#endif
