/* Pixels to files. */
#ifndef VTR_OUTPUT_OUTPUT_H
#define VTR_OUTPUT_OUTPUT_H
#include "base/status.h"
#include <vitrine/picture.h>

/* Both are 0 for an unknown content. */
uint32_t vtr_content_channels(uint32_t content);
size_t vtr_content_pixel_bytes(uint32_t content);
bool vtr_content_for_path(const char *path, uint32_t *content, vtr_status *status);
bool vtr_picture_save(const vitrine_picture *picture, const char *path, vtr_status *status);
/* For at least one picture, all of colour and of one size. With 0 columns, the grid is about square. */
bool vtr_contact_sheet_save(const vitrine_picture *pictures, uint32_t count, uint32_t columns, const char *path,
                            vtr_status *status);

static inline size_t vtr_picture_pixels(const vitrine_picture *picture) {
    return (size_t)picture->width * picture->height;
}

/* Each is given only contents that its format holds. */
bool vtr_png_save(const vitrine_picture *picture, const char *path, vtr_status *status);
bool vtr_jpeg_save(const vitrine_picture *picture, const char *path, vtr_status *status);
bool vtr_webp_save(const vitrine_picture *picture, const char *path, vtr_status *status);
bool vtr_exr_save(const vitrine_picture *picture, const char *path, vtr_status *status);
bool vtr_npy_save(const vitrine_picture *picture, const char *path, vtr_status *status);

/* Fails in a build without OpenEXR. */
bool vtr_exr_check_built(vtr_status *status);

#endif
