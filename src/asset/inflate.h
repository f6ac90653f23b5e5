/* Unpacking streams whose unpacked size a file states. */
#ifndef VTR_ASSET_INFLATE_H
#define VTR_ASSET_INFLATE_H
#include "base/status.h"

typedef enum { VTR_PACKED_ZSTD, VTR_PACKED_ZLIB, VTR_PACKED_GZIP, VTR_PACKED_LZF } vtr_packing;

/* Fails unless exactly `size` bytes come out. A size that the packing cannot reach is refused before memory is taken.
 * Free `*out` whatever the outcome. */
bool vtr_inflate(vtr_packing packing, vtr_bytes packed, uint64_t size, uint8_t **out, vtr_status *status);

#endif
