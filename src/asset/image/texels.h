/* How KTX2, DDS and TIFF files lay out texels, and turning those into rows of a canvas. */
#ifndef VTR_ASSET_IMAGE_TEXELS_H
#define VTR_ASSET_IMAGE_TEXELS_H
#include "asset/image/blocks.h"
#include "asset/image/canvas.h"

typedef enum { VTR_UNORM8 = 1, VTR_UNORM16, VTR_HALF, VTR_FLOAT, VTR_MASKED } vtr_sample_type;

typedef struct {
    uint32_t size; /* In bytes, of a texel or a block; 0: the format is not read. */
    /* Where red, green, blue and alpha come from: a stored channel of "rgba", or '0' or '1'. 'z' completes a unit
     * normal from the two before it. */
    char swizzle[5];
    vtr_block_decoder *decode_block; /* Either this or the rest. */
    vtr_sample_type type;
    uint32_t channels;
    uint32_t masks[4]; /* For VTR_MASKED: each channel's bits in a texel. */
} vtr_texel_format;

/* By the numbers of Vulkan and of Direct3D. */
vtr_texel_format vtr_texel_format_of_vulkan(uint32_t number);
vtr_texel_format vtr_texel_format_of_dxgi(uint32_t number);

uint64_t vtr_texels_size(const vtr_texel_format *format, uint32_t width, uint32_t height);
/* Adds a row of a format without blocks. */
void vtr_texels_add_row(const vtr_texel_format *format, const uint8_t *texels, vtr_canvas *canvas);
/* Begins the canvas and fills it. */
bool vtr_texels_decode(const vtr_texel_format *format, vtr_bytes texels, uint32_t width, uint32_t height,
                       vtr_canvas *canvas, vtr_status *status);

/* For codecs of blocks. A band is four rows of RGBA, each as wide as the blocks of a row of the canvas. */
uint8_t *vtr_band_create(const vtr_canvas *canvas);
void vtr_band_put(const vtr_canvas *canvas, uint8_t *band, uint32_t block_x, uint8_t rgba[16][4]);
void vtr_band_add(vtr_canvas *canvas, const uint8_t *band, const char *swizzle);

#endif
