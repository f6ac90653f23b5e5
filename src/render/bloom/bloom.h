/* Bloom moves light and makes none: what a pixel has above the threshold is in part taken from it, and spread by a
 * chain of halvings and doublings. */
#ifndef VTR_RENDER_BLOOM_H
#define VTR_RENDER_BLOOM_H
#include "render/bloom/threshold.h"
#include "render/frame.h"

/* Makes the camera's `glow`. Whoever adds that also subtracts each pixel's glowing_part(), which saves a pass. */
void vtr_bloom_add(vtr_frame *frame);
struct gpu_bloom_threshold vtr_bloom_threshold(const vtr_settings *settings);

#endif
