/* Images in memory, top row first, and their decoders. Formats are recognised by content. */
#ifndef VTR_ASSET_IMAGE_H
#define VTR_ASSET_IMAGE_H
#include "base/status.h"

typedef struct {
    uint32_t width, height;
    uint8_t *rgba8; /* Owned. */
} vtr_bitmap;

/* An equirectangular picture of the light from all around, in nits. */
typedef struct {
    uint32_t width, height;
    float *rgb; /* Owned; finite and not negative. */
} vtr_panorama;

/* Matters only to files of floating-point values, which are linear either way. */
typedef enum { VTR_HOLDS_COLOR, VTR_HOLDS_DATA } vtr_texture_content;

/* Free the pixels whatever the outcome. A bitmap too large for any device is scaled down. The second is for colours. */
bool vtr_bitmap_decode_as(vtr_bytes bytes, vtr_texture_content content, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_bitmap_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
bool vtr_panorama_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);
/* From the header alone; 0 for what would not be decoded. */
uint64_t vtr_bitmap_count_pixels(vtr_bytes bytes);

/* These check the size against the limits first. */
bool vtr_bitmap_allocate(vtr_bitmap *bitmap, uint32_t width, uint32_t height, vtr_status *status);
bool vtr_panorama_allocate(vtr_panorama *panorama, uint32_t width, uint32_t height, vtr_status *status);

/* The next mip level: half the size, rounded down but at least 1. sRGB colours are averaged as light. */
bool vtr_bitmap_halve(const vtr_bitmap *source, bool is_srgb, vtr_bitmap *half, vtr_status *status);

/* A photographer's studio, made from formulas. */
bool vtr_panorama_studio(vtr_panorama *panorama, vtr_status *status);

#endif
