/* Path guiding towards bright patches, such as the sun's on a floor. They light a room, yet no light sampling finds
 * them and few bounces meet them. Each is fitted with a disc, at which some bounces are then aimed; that is unbiased.
 */
#ifndef VTR_PATHTRACER_PATCHES_H
#define VTR_PATHTRACER_PATCHES_H
#include "pathtracer/survey/notes.h"

enum { VTR_PATCH_GROUPS = 4, VTR_MOST_PATCHES = 4 * VTR_PATCH_GROUPS };

/* A lane for each disc. */
typedef struct {
    vtr_vector x, y, z, normal_x, normal_y, normal_z;
    vtr_vector radius_squared;
    vtr_vector intensity; /* Its mean luminance times its radius squared. */
} vtr_patch_group;

typedef struct {
    vtr_patch_group groups[VTR_PATCH_GROUPS];
    uint32_t group_count;  /* 0: nothing is worth aiming at. */
    float usual_luminance; /* Of what else bounces meet. */
} vtr_bright_patches;

/* False when memory has run out. */
bool vtr_patches_fit(vtr_bright_patches *patches, const vtr_notebook *notebooks, uint32_t count);

/* The discs as one surface sees them. */
typedef struct {
    vtr_vector position;
    vtr_vector weights[VTR_PATCH_GROUPS]; /* They sum to `total`. */
    float total;
    float chance; /* Of aiming at them. */
} vtr_patch_view;

void vtr_patches_view(const vtr_bright_patches *patches, vtr_vector position, vtr_vector normal, vtr_patch_view *view);
/* Takes three random numbers. */
vtr_vector vtr_patches_draw(const vtr_bright_patches *patches, const vtr_patch_view *view, vtr_vector random);
float vtr_patches_density(const vtr_bright_patches *patches, const vtr_patch_view *view, vtr_vector direction);

#endif
