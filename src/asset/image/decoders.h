/* One decoder for each format, behind image.h. */
#ifndef VTR_ASSET_IMAGE_DECODERS_H
#define VTR_ASSET_IMAGE_DECODERS_H
#include "asset/image/image.h"

bool vtr_png_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_jpeg_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_webp_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_tga_recognise(vtr_bytes bytes);
bool vtr_tga_or_bmp_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_radiance_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);
bool vtr_exr_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);

bool vtr_image_check_size(uint32_t width, uint32_t height, vtr_status *status);

#define vtr_fail_image_cut_short(status) vtr_fail(status, VITRINE_ERROR_FORMAT, "the image is cut short")

/* These leave the size alone if the header is bad. */
void vtr_png_measure(vtr_bytes bytes, int *width, int *height);
void vtr_jpeg_measure(vtr_bytes bytes, int *width, int *height);
void vtr_webp_measure(vtr_bytes bytes, int *width, int *height);
void vtr_tga_or_bmp_measure(vtr_bytes bytes, int *width, int *height);

#endif
