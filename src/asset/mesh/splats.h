/* 3D Gaussian splats (Kerbl et al., 2023), as a primitive holds them: one for each of its positions. */
#ifndef VTR_ASSET_MESH_SPLATS_H
#define VTR_ASSET_MESH_SPLATS_H
#include "base/common.h"
#include <vitrine/content.h>

/* A topology that only files can have. Such a primitive has no meshlets. */
#define VTR_SPLATS ((vitrine_topology)(VITRINE_POINTS + 1))

enum { VTR_MAX_SPLAT_DEGREE = 3 };

typedef struct {
    float scale[3];      /* Standard deviations along its own axes. */
    int16_t rotation[4]; /* A unit quaternion, x first, times 32767. */
    uint16_t color[4];   /* Half floats: the mean over all directions, and the opacity. */
} vtr_splat;

typedef struct {
    vtr_splat *items;
    /* By splat, the spherical harmonics above degree 0. A word has red, green and blue in 10 signed bits each, from
     * the lowest, and then 2 bits e: the unit is 4^(e - 1) / 511. */
    uint32_t *harmonics;
    uint32_t degree;
    bool is_linear;         /* Else colours are sRGB, and were trained to be blended as such. */
    bool is_antialiased;    /* Trained so that widening a small splat dims it (Yu et al., Mip-Splatting). */
    bool sorts_by_distance; /* From the eye; else by depth along the view axis. */
} vtr_splats;

static inline uint32_t vtr_harmonic_count(uint32_t degree) {
    return degree * (degree + 2);
}

#endif
