/* Where a decoder puts its pixels, a row at a time from the top. An image with a side over VTR_MAX_IMAGE_SIDE is
 * averaged down as the rows come, so that it is never in memory whole. */
#ifndef VTR_ASSET_IMAGE_CANVAS_H
#define VTR_ASSET_IMAGE_CANVAS_H
#include "asset/image/image.h"

typedef struct {
    vtr_texture_content content;
    vtr_bitmap bitmap;      /* The result. */
    uint32_t width, height; /* In the file. */
    uint32_t rows_done;
    uint8_t *row; /* These two only while scaling down. */
    uint32_t *sums;
} vtr_canvas;

/* Checks the size against the limits first. */
bool vtr_canvas_begin(vtr_canvas *canvas, uint32_t width, uint32_t height, vtr_status *status);
/* Room for the next row's RGBA, which counts once vtr_canvas_end_row is called. */
uint8_t *vtr_canvas_row(const vtr_canvas *canvas);
void vtr_canvas_end_row(vtr_canvas *canvas);
/* In place of those three, for a decoder that has all the pixels. Takes them whatever the outcome. */
bool vtr_canvas_adopt(vtr_canvas *canvas, vtr_bitmap whole, vtr_status *status);
/* Frees all but the bitmap. */
void vtr_canvas_finish(vtr_canvas *canvas);

/* A level for a file's floating-point value, which is linear: colours are encoded as sRGB, and all is clipped at 1. */
uint8_t vtr_canvas_level(const vtr_canvas *canvas, float value, uint32_t channel);
void vtr_bitmap_flip(vtr_bitmap *bitmap);

#endif
