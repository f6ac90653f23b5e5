/* Pixels in the caller's memory, and writing them to files. */
#ifndef VITRINE_PICTURE_H
#define VITRINE_PICTURE_H
#include <vitrine/core.h>

/* From DEPTH on, contents are data about the nearest mesh surface at each pixel's centre, blended and glass ones
 * included. They are never jittered, averaged or tone mapped, and are 0 where nothing is. */
typedef enum vitrine_content {
    VITRINE_CONTENT_COLOR = 0,    /* 4 x uint8_t: tone-mapped sRGB with straight alpha. */
    VITRINE_CONTENT_RADIANCE = 1, /* 4 x float: linear radiance times exposure, and alpha. */
    VITRINE_CONTENT_DEPTH = 2,    /* 1 x float: metres along the view axis. */
    VITRINE_CONTENT_NORMAL = 3,   /* 3 x float: world space, unit length, with the normal map. */
    VITRINE_CONTENT_ALBEDO = 4,   /* 3 x float: linear base colour. */
    VITRINE_CONTENT_ID = 5,       /* 1 x uint32_t: the entity's `id`, which is its `slot` + 1. */
    VITRINE_CONTENT_MOTION = 6,   /* 2 x float: pixels moved since the frame before, x right and y down. */
    VITRINE_CONTENT_INSTANCE = 7, /* 1 x uint32_t: the `id` of the entity's instance (labels.h). */
    VITRINE_CONTENT_CLASS = 8     /* 1 x uint32_t: its class. */
} vitrine_content;

/* Rows are packed, top row first. */
typedef struct vitrine_picture {
    uint32_t content; /* vitrine_content */
    uint32_t width, height;
    uint32_t reserved; /* Must be 0. */
    void *pixels;
} vitrine_picture;

/* 0 for an unknown content. */
VITRINE_API size_t vitrine_content_pixel_bytes(uint32_t content);
/* Such as "depth"; NULL for an unknown content. */
VITRINE_API const char *vitrine_content_name(uint32_t content);

/* Says whether a file with this name's extension takes COLOR (.png, .jpg, .webp) or RADIANCE (.exr, .npy). */
VITRINE_API vitrine_result vitrine_content_for_path(const char *path, uint32_t *content, vitrine_error *error);

/* Writes the format that the extension names, making missing folders. The file is written whole or not at all.
 * Data goes into .npy and .exr exactly, and into .png as docs/command-line.md says. */
VITRINE_API vitrine_result vitrine_picture_save(const vitrine_picture *picture, const char *path, vitrine_error *error);

#endif
