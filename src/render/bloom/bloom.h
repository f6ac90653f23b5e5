/* Bloom moves light and makes none: what a pixel has above the threshold is in part taken from it, and spread by a
 * chain of halvings and doublings. */
#ifndef VTR_RENDER_BLOOM_H
#define VTR_RENDER_BLOOM_H
#include "render/bloom/threshold.h"
#include "render/frame.h"

/* The glow, or none. Whoever adds it also subtracts each pixel's glowing_part(), which saves a pass. */
vtr_image vtr_bloom_add(const vtr_frame *frame, vtr_image radiance);
struct gpu_bloom_threshold vtr_bloom_threshold(const vtr_settings *settings);

#endif
