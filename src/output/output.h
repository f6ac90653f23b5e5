/* Pixels to files. */
#ifndef VTR_OUTPUT_OUTPUT_H
#define VTR_OUTPUT_OUTPUT_H
#include "base/status.h"
#include <vitrine/picture.h>

/* 0 for an unknown content. */
size_t vtr_content_pixel_bytes(uint32_t content);
bool vtr_content_for_path(const char *path, uint32_t *content, vtr_status *status);
bool vtr_picture_save(const vitrine_picture *picture, const char *path, vtr_status *status);

bool vtr_png_save(const vitrine_picture *picture, const char *path, vtr_status *status);
bool vtr_npy_save(const vitrine_picture *picture, const char *path, vtr_status *status);

#endif
