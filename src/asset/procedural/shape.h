/* Meshes from a few numbers. Each stands on y = 0, except the box, sphere and rock, whose middle is the origin. */
#ifndef VTR_ASSET_SHAPE_H
#define VTR_ASSET_SHAPE_H
#include "asset/mesh/mesh.h"

typedef enum {
    VTR_SHAPE_BOX,
    VTR_SHAPE_SPHERE,
    VTR_SHAPE_PLANE,
    VTR_SHAPE_LATHE,
    VTR_SHAPE_DUNES,
    VTR_SHAPE_ROCK,
    VTR_SHAPE_CACTUS,
    VTR_SHAPE_PALM,
    VTR_SHAPE_TUFT,
    VTR_SHAPE_KINDS
} vtr_shape_kind;

enum { VTR_MAX_PROFILE_POINTS = 128, VTR_MAX_HOLLOWS = 8 };

/* Each kind reads only some of these; docs/scene-files.md says which. Whole numbers are floats too. */
typedef struct {
    vtr_shape_kind kind;
    float seed, detail; /* `detail` multiplies the number of triangles along each side. */
    float size[3], radius, height;
    float cut; /* The share of a sphere's height that is missing below. */
    float profile[2 * VTR_MAX_PROFILE_POINTS], rounding;
    float wavelength, direction, slope[2], depth, bowl[2], hollows[4 * VTR_MAX_HOLLOWS];
    uint32_t profile_floats, hollow_floats;
    float strata, ribs, arms, spines, blossoms, leaves, lean;
    float color[3], second_color[3], blossom_color[3];
} vtr_shape;

vtr_shape vtr_shape_default(vtr_shape_kind kind);
/* Gives a checked primitive with its meshlets and coarser levels. Free it whatever the outcome. */
bool vtr_shape_build(const vtr_shape *shape, vtr_primitive *primitive, vtr_status *status);
float vtr_dunes_height(const vtr_shape *dunes, float x, float z);

#endif
