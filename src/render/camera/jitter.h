/* Where in its pixel each sample is taken. Samples are spread as the pixel filter is, so their plain mean applies it.
 */
#ifndef VTR_RENDER_JITTER_H
#define VTR_RENDER_JITTER_H
#include "base/maths.h"

/* The offsets of a still's samples have a mean of 0. */
vec2s vtr_jitter_of_still(uint32_t sample, uint32_t sample_count);
/* An open-ended sequence, which starts at the pixel's centre. */
vec2s vtr_jitter_of_sequence(uint32_t index);
/* What the filter gives to the samples of three pixels in a row, when the picture has been moved by `jitter_px`. */
vec3s vtr_filter_weights(float jitter_px);

#endif
