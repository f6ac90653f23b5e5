/* One decoder for each format, behind image.h. */
#ifndef VTR_ASSET_IMAGE_DECODERS_H
#define VTR_ASSET_IMAGE_DECODERS_H
#include "asset/image/canvas.h"

bool vtr_png_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_jpeg_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_webp_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_tga_recognise(vtr_bytes bytes);
bool vtr_tga_or_bmp_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_ktx2_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_dds_recognise(vtr_bytes bytes);
bool vtr_dds_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_tiff_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_exr_decode_texture(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
bool vtr_radiance_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);
bool vtr_exr_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);

/* Of an image in a file; the second if it has to be in memory whole. */
bool vtr_image_check_size(uint32_t width, uint32_t height, vtr_status *status);
bool vtr_image_check_whole_size(uint32_t width, uint32_t height, vtr_status *status);

#define vtr_fail_image_cut_short(status) vtr_fail(status, VITRINE_ERROR_FORMAT, "the image is cut short")
#define vtr_fail_cube_map(status)                                                                                      \
    vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image is a cube map, which is not read; save it as a panorama")

/* These leave the size alone if the header is bad. */
void vtr_png_measure(vtr_bytes bytes, int *width, int *height);
void vtr_jpeg_measure(vtr_bytes bytes, int *width, int *height);
void vtr_webp_measure(vtr_bytes bytes, int *width, int *height);
void vtr_tga_or_bmp_measure(vtr_bytes bytes, int *width, int *height);
void vtr_ktx2_measure(vtr_bytes bytes, int *width, int *height);
void vtr_dds_measure(vtr_bytes bytes, int *width, int *height);
void vtr_tiff_measure(vtr_bytes bytes, int *width, int *height);
void vtr_exr_measure(vtr_bytes bytes, int *width, int *height);

#endif
