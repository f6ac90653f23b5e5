/* The canonical Huffman codes of BasisLZ. */
#ifndef VTR_ASSET_IMAGE_HUFFMAN_H
#define VTR_ASSET_IMAGE_HUFFMAN_H
#include "asset/image/bits.h"

enum { VTR_HUFFMAN_LONGEST = 16, VTR_HUFFMAN_SYMBOLS = 1 << 14, VTR_HUFFMAN_QUICK_BITS = 10 };

typedef struct {
    struct {
        uint16_t symbol, length; /* A length of 0: the code is longer. */
    } quick[1 << VTR_HUFFMAN_QUICK_BITS];
    uint32_t counts[VTR_HUFFMAN_LONGEST + 1]; /* Of the codes of each length. */
    uint16_t symbols[VTR_HUFFMAN_SYMBOLS];    /* In the order of their codes. */
} vtr_huffman;

/* False if the table is broken. */
bool vtr_huffman_read(vtr_bits *bits, vtr_huffman *table);
/* Bits that are no code give 0, and leave the stream as one that ran out. */
uint32_t vtr_huffman_take(vtr_bits *bits, const vtr_huffman *table);

#endif
