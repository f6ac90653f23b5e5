/* Judging maps by their texels, and making one texture out of others. */
#ifndef VTR_ASSET_POLYGONS_PACKING_H
#define VTR_ASSET_POLYGONS_PACKING_H
#include "asset/image/image.h"
#include "asset/polygons/textures.h"

/* One value a texel. Without padding or pointers, so that equal ones have equal bytes. */
typedef struct {
    uint32_t image; /* VTR_NONE: 1 everywhere. */
    uint32_t channel;
    float base, gain;
} vtr_plane;

typedef enum {
    VTR_PACK_COLOR_AND_OPACITY,
    VTR_PACK_ROUGHNESS_AND_METALLIC,
    VTR_PACK_NORMALS_FROM_HEIGHTS,
} vtr_packing;

typedef struct {
    uint32_t packing;
    vtr_plane first, second;
} vtr_recipe;

vtr_bitmap vtr_recipe_size(const vtr_recipe *recipe, const vtr_model_image *images); /* Without pixels. */
bool vtr_recipe_cook(const vtr_recipe *recipe, const vtr_model_image *images, vtr_bitmap *out, vtr_status *status);

typedef enum {
    VTR_COVERS_ALL,
    VTR_COVERS_NOTHING,
    VTR_COVERS_SHARPLY,
    VTR_COVERS_SOFTLY, /* It fades to nothing somewhere. */
    VTR_COVERS_PARTLY
} vtr_coverage;

vtr_coverage vtr_bitmap_coverage(const vtr_bitmap *bitmap); /* By its alpha. */
bool vtr_bitmap_holds_normals(const vtr_bitmap *bitmap);

#endif
