/* UASTC, the finer of Basis Universal's two codecs: nineteen modes of ASTC in a simpler layout. */
#include "asset/image/bits.h"
#include "asset/image/blocks.h"

/* Each texel's subset. */
typedef const char partition[17];

static partition one_subset = "0000000000000000";
static partition two_subsets[] = {
    "0011001100110011", "0001000100010001", "1000100010001000", "0001001100110111", "1111111011101100",
    "0011011101111111", "1110110010000000", "1111111011001000", "0000000000010011", "1100100000000000",
    "0000000101111111", "1111111111101000", "1110100000000000", "1111111100000000", "0000111111111111",
    "1111111111110000", "1000111011111111", "1111111101110001", "0111001100010000", "0011000100000000",
    "0000100011001110", "1111111101110011", "1000110011001110", "0011000100010000", "1111011101110011",
    "0110011001100110", "1111000000001111", "1010101010101010", "1111000011110000", "1001001101101100",
};
static partition two_subsets_of_mode_7[] = {
    "0000111100000000", "0010001000100010", "1100110010000000", "0000000100110011", "1111111100001111",
    "0100010001000100", "0001001111111111", "0111001100110011", "1100000000111100", "0111011100000000",
    "0000000011101110", "1100000000001100", "0111001100000000", "0000000111111111", "1111111111110110",
    "1100110011001000", "1111111110001000", "0011011011001000", "1111011100000000",
};
static partition three_subsets[] = {
    "0000000011221122", "1111111100002222", "1111000000002222", "1111222200000000",
    "1120112011201120", "0112011201120112", "0211021102110211", "2000200021112111",
    "2012201220122012", "1111000022221111", "0022001100110022",
};

typedef struct {
    uint8_t code, code_bits;
    uint8_t hint_bits; /* For transcoding to other codecs; skipped. */
    uint8_t subsets, planes;
    uint8_t channels;      /* 2 is luminance and alpha. */
    uint8_t radix;         /* Of an endpoint's highest digit: 3 for a trit, 5 for a quint, 1 for none. */
    uint8_t endpoint_bits; /* Below that digit. */
    uint8_t weight_bits;
} mode;

enum { MODE_OWN_PARTITIONS = 7, MODE_SOLID = 8, MOST_ENDPOINT_VALUES = 18 };

static const mode modes[] = {
    {0x01, 4, 15, 1, 1, 3, 3, 6, 4}, {0x35, 6, 15, 1, 1, 3, 1, 8, 2}, {0x1d, 5, 15, 2, 1, 3, 1, 4, 3},
    {0x03, 5, 15, 3, 1, 3, 3, 2, 2}, {0x13, 5, 15, 2, 1, 3, 5, 3, 2}, {0x0b, 5, 15, 1, 1, 3, 1, 8, 3},
    {0x1b, 5, 15, 1, 2, 3, 5, 5, 2}, {0x07, 5, 15, 2, 1, 3, 5, 3, 2}, {0x17, 5, 0, 0, 0, 4, 1, 8, 0},
    {0x0f, 5, 23, 2, 1, 4, 1, 4, 2}, {0x02, 3, 17, 1, 1, 4, 3, 4, 4}, {0x00, 2, 17, 1, 2, 4, 3, 4, 2},
    {0x06, 3, 17, 1, 1, 4, 3, 6, 3}, {0x1f, 5, 23, 1, 2, 4, 1, 8, 1}, {0x0d, 5, 23, 1, 1, 4, 1, 8, 2},
    {0x05, 7, 23, 1, 1, 2, 1, 8, 4}, {0x15, 6, 23, 2, 1, 2, 1, 8, 2}, {0x25, 6, 23, 1, 2, 2, 1, 8, 2},
    {0x09, 4, 15, 1, 1, 3, 1, 5, 5},
};

/* NULL for the reserved one. */
static const mode *mode_of(uint8_t first_byte) {
    for (const mode *m = modes; m < modes + VTR_COUNT(modes); m++)
        if ((first_byte & ((1 << m->code_bits) - 1)) == m->code)
            return m;
    return NULL;
}

/* NULL if there is no such partition. */
static const char *read_partition(vtr_bits *bits, const mode *m) {
    if (m->subsets == 1)
        return one_subset;
    const uint32_t index = vtr_bits_take(bits, m->subsets == 3 ? 4 : 5);
    if (m->subsets == 3)
        return index < VTR_COUNT(three_subsets) ? three_subsets[index] : NULL;
    if (m == &modes[MODE_OWN_PARTITIONS])
        return index < VTR_COUNT(two_subsets_of_mode_7) ? two_subsets_of_mode_7[index] : NULL;
    return index < VTR_COUNT(two_subsets) ? two_subsets[index] : NULL;
}

/* ASTC's endpoint unquantization. The lowest bit mirrors the value; the number of bits tells the five ranges apart. */
static uint8_t unquantize(const mode *m, uint32_t digit, uint32_t low_bits) {
    if (m->radix == 1)
        return vtr_bits_widen(low_bits, m->endpoint_bits, 8);
    const uint32_t x = low_bits >> 1;
    uint32_t nine_bits;
    switch (m->endpoint_bits) {
    case 2: nine_bits = 93 * digit + 0x116 * x; break;
    case 3: nine_bits = 26 * digit + (x << 7 | x << 1 | x >> 1); break;
    case 4: nine_bits = 22 * digit + (x << 6 | x); break;
    case 5: nine_bits = 6 * digit + (x << 5 | x >> 3); break;
    default: nine_bits = 5 * digit + (x << 4 | x >> 4); break;
    }
    return (uint8_t)(low_bits & 1 ? 255 - nine_bits / 4 : nine_bits / 4);
}

/* Trits come five to a group, and quints three. */
static void read_digits(vtr_bits *bits, uint32_t radix, uint32_t count, uint32_t *digits) {
    static const uint8_t trit_group_bits[] = {0, 2, 4, 5, 7, 8}, quint_group_bits[] = {0, 3, 5, 7};
    for (uint32_t first = 0; first < count;) {
        const uint32_t size = VTR_MIN(count - first, radix == 3 ? 5u : 3u);
        uint32_t group = vtr_bits_take(bits, radix == 3 ? trit_group_bits[size] : quint_group_bits[size]);
        for (uint32_t i = 0; i < size; i++, group /= radix)
            digits[first++] = group % radix;
    }
}

/* By subset, channel and end, in 16 bits. */
static void read_endpoints(vtr_bits *bits, const mode *m, bool is_srgb, uint32_t endpoints[3][4][2]) {
    const uint32_t count = 2u * m->channels * m->subsets;
    uint32_t digits[MOST_ENDPOINT_VALUES] = {0}, values[MOST_ENDPOINT_VALUES] = {0};
    if (m->radix > 1)
        read_digits(bits, m->radix, count, digits);
    for (uint32_t i = 0; i < count; i++)
        values[i] = unquantize(m, digits[i], vtr_bits_take(bits, m->endpoint_bits));
    for (uint32_t subset = 0; subset < m->subsets; subset++) {
        for (uint32_t c = 0; c < 4; c++) {
            const uint32_t stored = m->channels == 2 ? c / 3 : c;
            for (uint32_t end = 0; end < 2; end++) {
                const uint32_t value = stored < m->channels ? values[2 * (subset * m->channels + stored) + end] : 255;
                endpoints[subset][c][end] = value << 8 | (is_srgb ? 0x80 : value);
            }
        }
    }
}

static void fill(uint32_t color, uint8_t rgba[16][4]) {
    for (int i = 0; i < 16; i++)
        memcpy(rgba[i], &color, 4);
}

static void decode(const uint8_t *block, bool is_srgb, uint8_t rgba[16][4]) {
    const uint32_t error_color = 0xffff00ff;
    uint8_t padded[24] = {0}; /* So that every read takes the quick way. */
    const mode *m = mode_of(block[0]);
    vtr_bits bits = {{memcpy(padded, block, 16), sizeof padded}, m ? m->code_bits + m->hint_bits : 0u};
    if (m == &modes[MODE_SOLID]) {
        fill(vtr_bits_take(&bits, 32), rgba);
        return;
    }
    const char *subsets = m ? read_partition(&bits, m) : NULL;
    if (!subsets) {
        fill(error_color, rgba);
        return;
    }
    const uint32_t second_plane_channel = m->planes == 1 ? VTR_NONE : m->channels == 2 ? 3 : vtr_bits_take(&bits, 2);
    uint32_t endpoints[3][4][2];
    read_endpoints(&bits, m, is_srgb, endpoints);
    bool has_begun[3] = {false};
    for (uint32_t i = 0; i < 16; i++) {
        const int subset = subsets[i] - '0';
        uint32_t weights[2] = {0};
        for (uint32_t plane = 0; plane < m->planes; plane++) {
            /* A subset's first texel is its anchor, whose highest bit is 0 and not stored. */
            const uint32_t stored = vtr_bits_take(&bits, m->weight_bits - !has_begun[subset]);
            const uint32_t wide = vtr_bits_widen(stored, m->weight_bits, 6);
            weights[plane] = wide + (wide > 32);
        }
        has_begun[subset] = true;
        for (uint32_t c = 0; c < 4; c++) {
            const uint32_t weight = weights[c == second_plane_channel], *ends = endpoints[subset][c];
            rgba[i][c] = (uint8_t)((ends[0] * (64 - weight) + ends[1] * weight + 32) >> 14);
        }
    }
}

void vtr_uastc_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode(block, false, rgba);
}

void vtr_uastc_srgb_decode(const uint8_t *block, uint8_t rgba[16][4]) {
    decode(block, true, rgba);
}
