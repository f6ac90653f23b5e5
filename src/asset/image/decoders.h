/* One decoder for each format, behind image.h. */
#ifndef VTR_ASSET_IMAGE_DECODERS_H
#define VTR_ASSET_IMAGE_DECODERS_H
#include "asset/image/image.h"

bool vtr_png_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_jpeg_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_radiance_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);

#endif
