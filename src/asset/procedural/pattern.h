/* Square textures from a few numbers. All but grass tile. */
#ifndef VTR_ASSET_PATTERN_H
#define VTR_ASSET_PATTERN_H
#include "asset/image/image.h"

typedef enum {
    VTR_PATTERN_NOISE,
    VTR_PATTERN_RIPPLES,
    VTR_PATTERN_WOOD,
    VTR_PATTERN_GRASS,
    VTR_PATTERN_CHECKS
} vtr_pattern_kind;
typedef enum { VTR_PATTERN_AS_COLOR, VTR_PATTERN_AS_HEIGHT, VTR_PATTERN_AS_NORMAL } vtr_pattern_output;

typedef struct {
    vtr_pattern_kind kind;
    float output; /* vtr_pattern_output */
    float size, seed;
    float count;                     /* Features across the texture. */
    float grain;                     /* Noise from texel to texel. */
    float relief;                    /* For normals: the height of the pattern, as a share of the texture's width. */
    float color[3], second_color[3]; /* Linear; where the pattern is high, and where it is low. */
} vtr_pattern;

vtr_pattern vtr_pattern_default(vtr_pattern_kind kind);
/* Free the pixels whatever the outcome. */
bool vtr_pattern_paint(const vtr_pattern *pattern, vtr_bitmap *bitmap, vtr_status *status);

#endif
