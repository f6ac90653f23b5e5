/* Pixels in the caller's memory, and writing them to files. */
#ifndef VITRINE_PICTURE_H
#define VITRINE_PICTURE_H
#include <vitrine/core.h>

typedef enum vitrine_content {
    VITRINE_CONTENT_COLOR = 0,   /* 4 x uint8_t: tone-mapped sRGB with straight alpha. */
    VITRINE_CONTENT_RADIANCE = 1 /* 4 x float: linear radiance times exposure, and alpha. */
} vitrine_content;

/* Rows are packed, top row first. The size is frozen. */
typedef struct vitrine_picture {
    uint32_t content; /* vitrine_content */
    uint32_t width, height;
    uint32_t reserved; /* 0 */
    void *pixels;
} vitrine_picture;

/* 0 for an unknown content. */
VITRINE_API size_t vitrine_content_pixel_bytes(uint32_t content);

/* Says which content a picture file with this name's extension holds. */
VITRINE_API vitrine_result vitrine_content_for_path(const char *path, uint32_t *content, vitrine_error *error);

/* Writes the format that the extension names, making missing folders. The file is written whole or not at all. */
VITRINE_API vitrine_result vitrine_picture_save(const vitrine_picture *picture, const char *path, vitrine_error *error);

#endif
