/* BC7, the 8-bit kind of BPTC. */
#include "asset/image/bits.h"
#include "asset/image/blocks.h"

/* Besides the number of subsets, how many bits each field has. */
typedef struct {
    uint8_t subsets, partition, rotation, index_selection, color, alpha, endpoint_p, shared_p, indices[2];
} mode;

static const mode modes[8] = {
    {3, 4, 0, 0, 4, 0, 1, 0, {3, 0}}, {2, 6, 0, 0, 6, 0, 0, 1, {3, 0}}, {3, 6, 0, 0, 5, 0, 0, 0, {2, 0}},
    {2, 6, 0, 0, 7, 0, 1, 0, {2, 0}}, {1, 0, 2, 1, 5, 6, 0, 0, {2, 3}}, {1, 0, 2, 0, 7, 8, 0, 0, {2, 2}},
    {1, 0, 0, 0, 7, 7, 1, 0, {4, 0}}, {2, 6, 0, 0, 5, 5, 1, 0, {2, 0}},
};

/* Each texel's subset. */
static const char two_subsets[64][17] = {
    "0011001100110011", "0001000100010001", "0111011101110111", "0001001100110111", "0000000100010011",
    "0011011101111111", "0001001101111111", "0000000100110111", "0000000000010011", "0011011111111111",
    "0000000101111111", "0000000000010111", "0001011111111111", "0000000011111111", "0000111111111111",
    "0000000000001111", "0000100011101111", "0111000100000000", "0000000010001110", "0111001100010000",
    "0011000100000000", "0000100011001110", "0000000010001100", "0111001100110001", "0011000100010000",
    "0000100010001100", "0110011001100110", "0011011001101100", "0001011111101000", "0000111111110000",
    "0111000110001110", "0011100110011100", "0101010101010101", "0000111100001111", "0101101001011010",
    "0011001111001100", "0011110000111100", "0101010110101010", "0110100101101001", "0101101010100101",
    "0111001111001110", "0001001111001000", "0011001001001100", "0011101111011100", "0110100110010110",
    "0011110011000011", "0110011010011001", "0000011001100000", "0100111001000000", "0010011100100000",
    "0000001001110010", "0000010011100100", "0110110010010011", "0011011011001001", "0110001110011100",
    "0011100111000110", "0110110011001001", "0110001100111001", "0111111010000001", "0001100011100111",
    "0000111100110011", "0011001111110000", "0010001011101110", "0100010001110111",
};
static const char three_subsets[64][17] = {
    "0011001102212222", "0001001122112221", "0000200122112211", "0222002200110111", "0000000011221122",
    "0011001100220022", "0022002211111111", "0011001122112211", "0000000011112222", "0000111111112222",
    "0000111122222222", "0012001200120012", "0112011201120112", "0122012201220122", "0011011211221222",
    "0011200122002220", "0001001101121122", "0111001120012200", "0000112211221122", "0022002200221111",
    "0111011102220222", "0001000122212221", "0000001101220122", "0000110022102210", "0122012200110000",
    "0012001211222222", "0110122112210110", "0000011012211221", "0022110211020022", "0110011020022222",
    "0011012201220011", "0000200022112221", "0000000211221222", "0222002200120011", "0011001200220222",
    "0120012001200120", "0000111122220000", "0120120120120120", "0120201212010120", "0011220011220011",
    "0011112222000011", "0101010122222222", "0000000021212121", "0022112200221122", "0022001100220011",
    "0220122102201221", "0101222222220101", "0000212121212121", "0101010101012222", "0222011102220111",
    "0002111200021112", "0000211221122112", "0222011101110222", "0002111211120002", "0110011001102222",
    "0000000021122112", "0110011022222222", "0022001100110022", "0022112211220022", "0000000000002112",
    "0002000100020001", "0222122202221222", "0101222222222222", "0111201122012220",
};

/* The texels, besides the first, whose index has one bit fewer. */
static const uint8_t anchor_of_two[64] = {15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
                                          15, 2,  8,  2,  2,  8,  8,  15, 2,  8,  2,  2,  8,  8,  2,  2,
                                          15, 15, 6,  8,  2,  8,  15, 15, 2,  8,  2,  2,  2,  15, 15, 6,
                                          6,  2,  6,  8,  15, 15, 2,  2,  15, 15, 15, 15, 15, 2,  2,  15};
static const uint8_t anchors_of_three[64][2] = {
    {3, 15},  {3, 8},  {15, 8},  {15, 3}, {8, 15},  {3, 15}, {15, 3},  {15, 8}, {8, 15},  {8, 15}, {6, 15},
    {6, 15},  {6, 15}, {5, 15},  {3, 15}, {3, 8},   {3, 15}, {3, 8},   {8, 15}, {15, 3},  {3, 15}, {3, 8},
    {6, 15},  {10, 8}, {5, 3},   {8, 15}, {8, 6},   {6, 10}, {8, 15},  {5, 15}, {15, 10}, {15, 8}, {8, 15},
    {15, 3},  {3, 15}, {5, 10},  {6, 10}, {10, 8},  {8, 9},  {15, 10}, {15, 6}, {3, 15},  {15, 8}, {5, 15},
    {15, 3},  {15, 6}, {15, 6},  {15, 8}, {3, 15},  {15, 3}, {5, 15},  {5, 15}, {5, 15},  {8, 15}, {5, 15},
    {10, 15}, {5, 15}, {10, 15}, {8, 15}, {13, 15}, {15, 3}, {12, 15}, {3, 15}, {3, 8}};

static bool is_anchor(const mode *m, uint32_t partition, uint32_t texel) {
    if (m->subsets == 3)
        return texel == 0 || texel == anchors_of_three[partition][0] || texel == anchors_of_three[partition][1];
    return texel == 0 || (m->subsets == 2 && texel == anchor_of_two[partition]);
}

static void read_endpoints(vtr_bits *bits, const mode *m, uint8_t endpoints[6][4]) {
    const uint32_t count = 2u * m->subsets, p_bits = m->endpoint_p | m->shared_p;
    for (uint32_t c = 0; c < 4; c++)
        for (uint32_t i = 0; i < count; i++)
            endpoints[i][c] = (uint8_t)vtr_bits_take(bits, c < 3 ? m->color : m->alpha);
    for (uint32_t i = 0, p = 0; i < count; i++) {
        if (m->endpoint_p || i % 2 == 0)
            p = vtr_bits_take(bits, p_bits);
        for (uint32_t c = 0; c < 4; c++) {
            const uint32_t stored = c < 3 ? m->color : m->alpha;
            endpoints[i][c] =
                stored ? vtr_bits_widen((uint32_t)endpoints[i][c] << p_bits | p, stored + p_bits, 8) : 255;
        }
    }
}

/* In 64ths. */
static void read_weights(vtr_bits *bits, const mode *m, uint32_t partition, uint32_t size, uint32_t weights[16]) {
    const uint32_t most = (1u << size) - 1;
    for (uint32_t i = 0; i < 16; i++)
        weights[i] = (64 * vtr_bits_take(bits, size - is_anchor(m, partition, i)) + most / 2) / most;
}

void vtr_bc7_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    if (block[0] == 0) {
        memset(rgba, 0, 16 * sizeof *rgba);
        return;
    }
    const uint32_t number = (uint32_t)__builtin_ctz(block[0]);
    const mode *m = &modes[number];
    vtr_bits bits = {{block, 16}, number + 1};
    const uint32_t partition = vtr_bits_take(&bits, m->partition);
    const uint32_t rotation = vtr_bits_take(&bits, m->rotation);
    const uint32_t color_plane = vtr_bits_take(&bits, m->index_selection);
    const uint32_t alpha_plane = m->indices[1] && !color_plane;
    uint8_t endpoints[6][4];
    read_endpoints(&bits, m, endpoints);
    uint32_t weights[2][16] = {{0}};
    for (int plane = 0; plane < 2 && m->indices[plane]; plane++)
        read_weights(&bits, m, partition, m->indices[plane], weights[plane]);

    uint32_t places[4] = {0, 1, 2, 3};
    if (rotation > 0) {
        places[rotation - 1] = 3;
        places[3] = rotation - 1;
    }
    for (int i = 0; i < 16; i++) {
        const int subset = m->subsets == 1 ? 0 : (m->subsets == 2 ? two_subsets : three_subsets)[partition][i] - '0';
        for (int c = 0; c < 4; c++) {
            const uint32_t weight = weights[c < 3 ? color_plane : alpha_plane][i];
            rgba[i][places[c]] =
                (uint8_t)((endpoints[2 * subset][c] * (64 - weight) + endpoints[2 * subset + 1][c] * weight + 32) / 64);
        }
    }
}
