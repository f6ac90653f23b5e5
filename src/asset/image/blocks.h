/* The codecs of GPU textures, each from one block to its 4x4 texels, by rows. They follow the Khronos Data Format
 * Specification. */
#ifndef VTR_ASSET_IMAGE_BLOCKS_H
#define VTR_ASSET_IMAGE_BLOCKS_H
#include <stdint.h>

typedef void vtr_block_decoder(const uint8_t *block, uint8_t rgba[16][4]);

vtr_block_decoder vtr_bc1_decode, vtr_bc4_decode; /* 8 bytes; the rest take 16. */
vtr_block_decoder vtr_bc2_decode, vtr_bc3_decode, vtr_bc5_decode, vtr_bc5_signed_decode, vtr_bc7_decode;
vtr_block_decoder vtr_uastc_decode, vtr_uastc_srgb_decode;

#endif
