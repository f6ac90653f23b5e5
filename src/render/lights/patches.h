/* Small, bright emissive surfaces, as lamps. Few of a still's traced directions would find such a surface, which would
 * band its light. Instead each sample lights the scene from a few new points on it, with a shadow map each. */
#ifndef VTR_RENDER_PATCHES_H
#define VTR_RENDER_PATCHES_H
#include "render/frame.h"
#include "render/lights/light.h"

enum { VTR_MOST_PATCHES = 16 };

/* Fills `patches` for this sample, and the frame's `patch_count` and `least_patch_nits`. False when memory has run
 * out. */
bool vtr_patches_choose(vtr_frame *frame, struct gpu_light patches[VTR_MOST_PATCHES]);

#endif
