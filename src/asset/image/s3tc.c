/* S3TC (BC1 to BC3, or DXT1 to DXT5) and RGTC (BC4 and BC5). */
#include "asset/image/bits.h"
#include "asset/image/blocks.h"

static void decode_colors(const uint8_t *block, bool may_have_three, uint8_t rgba[16][4]) {
    vtr_bits bits = {{block, 8}, 0};
    uint8_t palette[4][4] = {{0}};
    uint32_t ends[2];
    for (int i = 0; i < 2; i++) {
        ends[i] = vtr_bits_take(&bits, 16);
        palette[i][0] = vtr_bits_widen(ends[i] >> 11, 5, 8);
        palette[i][1] = vtr_bits_widen(ends[i] >> 5 & 63, 6, 8);
        palette[i][2] = vtr_bits_widen(ends[i] & 31, 5, 8);
        palette[i][3] = 255;
    }
    const int steps = may_have_three && ends[0] <= ends[1] ? 2 : 3;
    for (int i = 1; i < steps; i++)
        for (int c = 0; c < 4; c++)
            palette[1 + i][c] = (uint8_t)((palette[0][c] * (steps - i) + palette[1][c] * i + steps / 2) / steps);
    const uint32_t indices = vtr_bits_take(&bits, 32);
    for (int i = 0; i < 16; i++)
        memcpy(rgba[i], palette[indices >> 2 * i & 3], 4);
}

static void decode_channel(const uint8_t *block, bool is_signed, int channel, uint8_t rgba[16][4]) {
    const uint8_t bias = is_signed ? 128 : 0;
    uint8_t palette[8] = {block[0] ^ bias, block[1] ^ bias, [7] = 255};
    const int steps = palette[0] > palette[1] ? 7 : 5;
    for (int i = 1; i < steps; i++)
        palette[1 + i] = (uint8_t)((palette[0] * (steps - i) + palette[1] * i + steps / 2) / steps);
    uint64_t indices = 0;
    memcpy(&indices, block + 2, 6);
    for (int i = 0; i < 16; i++)
        rgba[i][channel] = palette[indices >> 3 * i & 7];
}

void vtr_bc1_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode_colors(block, true, rgba);
}

void vtr_bc2_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode_colors(block + 8, false, rgba);
    for (int i = 0; i < 16; i++)
        rgba[i][3] = (uint8_t)(17 * (block[i / 2] >> 4 * (i % 2) & 15));
}

void vtr_bc3_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode_colors(block + 8, false, rgba);
    decode_channel(block, false, 3, rgba);
}

void vtr_bc4_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode_channel(block, false, 0, rgba);
}

void vtr_bc5_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode_channel(block, false, 0, rgba);
    decode_channel(block + 8, false, 1, rgba);
}

void vtr_bc5_signed_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode_channel(block, true, 0, rgba);
    decode_channel(block + 8, true, 1, rgba);
}
