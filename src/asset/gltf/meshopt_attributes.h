/* What KHR_meshopt_compression adds to the EXT extension, and meshoptimizer lacks before 0.23 and 0.25. */
#ifndef VTR_ASSET_GLTF_MESHOPT_ATTRIBUTES_H
#define VTR_ASSET_GLTF_MESHOPT_ATTRIBUTES_H
#include "base/common.h"

enum { VTR_MESHOPT_VERSION_1 = 0xa1 }; /* A stream's first byte. */

/* `stride` is a multiple of 4 up to 256. False if the stream is not valid. */
bool vtr_meshopt_decode_attributes(vtr_bytes stream, size_t count, size_t stride, uint8_t *out);
/* From YCoCg to RGB in place. `stride` is 4 or 8. */
void vtr_meshopt_unfilter_colors(uint8_t *data, size_t count, size_t stride);

#endif
