/* A C face on OpenEXR, whose own C interface cannot yet read every compression. */
#ifndef VTR_ASSET_IMAGE_OPENEXR_H
#define VTR_ASSET_IMAGE_OPENEXR_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *data;
    size_t size;
    uint32_t width, height;
    float *rgb;   /* NULL: only set the width and height. */
    float *alpha; /* May be NULL; left alone if the file has none. */
    bool has_alpha, cut_short, out_of_memory;
    char cause[256];
} vtr_openexr_job;

bool vtr_openexr_read(vtr_openexr_job *job);

#endif
