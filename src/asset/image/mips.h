/* Mip chains that keep what a plain mean of texels would lose. */
#ifndef VTR_ASSET_MIPS_H
#define VTR_ASSET_MIPS_H
#include "asset/image/image.h"

typedef enum {
    VTR_MIPS_OF_DATA,
    VTR_MIPS_OF_COLORS,  /* sRGB, as are the next two. */
    VTR_MIPS_OF_BLENDED, /* Colours count by their alpha, so that those of clear texels do not show. */
    VTR_MIPS_OF_CUTOUT,  /* The same, once alpha is made 0 or 1 by the cutoff: the next level's is its coverage. */
    VTR_MIPS_OF_NORMALS  /* Alpha is 1 less the standard deviation of the slopes that have been averaged away. */
} vtr_mip_kind;

typedef struct {
    vtr_mip_kind kind;
    uint8_t cutoff; /* The least alpha that a cut-out keeps. */
} vtr_mip_recipe;

static inline bool vtr_mips_are_srgb(vtr_mip_recipe recipe) {
    return recipe.kind != VTR_MIPS_OF_DATA && recipe.kind != VTR_MIPS_OF_NORMALS;
}

/* The finest level: `source`'s own pixels where they will do, or else a copy for the caller to free. */
bool vtr_mips_first(const vtr_bitmap *source, vtr_mip_recipe recipe, vtr_bitmap *first, vtr_status *status);
/* As vtr_bitmap_halve. */
bool vtr_mips_next(const vtr_bitmap *source, vtr_mip_recipe recipe, vtr_bitmap *half, vtr_status *status);

uint8_t vtr_bitmap_least_alpha(const vtr_bitmap *bitmap);

#endif
