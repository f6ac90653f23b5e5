#include "asset/image/huffman.h"

enum { LENGTH_CODES = 21, FIRST_RUN_CODE = 17, FIRST_REPEAT_CODE = 19 };

static uint32_t reversed(uint32_t code, uint32_t length) {
    uint32_t result = 0;
    for (uint32_t i = 0; i < length; i++)
        result = result << 1 | (code >> i & 1);
    return result;
}

static bool build(const uint8_t *lengths, uint32_t count, vtr_huffman *table) {
    memset(table->quick, 0, sizeof table->quick);
    for (uint32_t length = 1, code = 0, used = 0; length <= VTR_HUFFMAN_LONGEST; length++, code *= 2) {
        table->counts[length] = 0;
        for (uint32_t symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length)
                continue;
            if (code >> length)
                return false;
            table->counts[length]++;
            table->symbols[used++] = (uint16_t)symbol;
            for (uint32_t i = reversed(code++, length); length <= VTR_HUFFMAN_QUICK_BITS && i < VTR_COUNT(table->quick);
                 i += 1u << length) {
                table->quick[i].symbol = (uint16_t)symbol;
                table->quick[i].length = (uint16_t)length;
            }
        }
    }
    return true;
}

uint32_t vtr_huffman_take(vtr_bits *bits, const vtr_huffman *table) {
    const uint32_t ahead = vtr_bits_peek(bits, VTR_HUFFMAN_LONGEST), slot = ahead % VTR_COUNT(table->quick);
    if (table->quick[slot].length) {
        bits->position += table->quick[slot].length;
        return table->quick[slot].symbol;
    }
    /* `rank` is the code's place among those of its length. */
    for (uint32_t length = 1, rank = 0, shorter = 0; length <= VTR_HUFFMAN_LONGEST; length++) {
        rank = 2 * rank + (ahead >> (length - 1) & 1);
        if (rank < table->counts[length]) {
            bits->position += length;
            return table->symbols[shorter + rank];
        }
        rank -= table->counts[length];
        shorter += table->counts[length];
    }
    bits->position = 8 * (uint64_t)bits->bytes.size + 1;
    return 0;
}

/* The lengths of the codes are themselves Huffman coded, with runs, much as in Deflate. */
bool vtr_huffman_read(vtr_bits *bits, vtr_huffman *table) {
    static const uint8_t order[LENGTH_CODES] = {17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                                11, 4,  12, 3,  13, 2, 14, 1, 15, 16};
    static const struct { uint8_t bits, least; } runs[] = {{3, 3}, {7, 11}, {2, 3}, {7, 7}};
    uint8_t lengths[VTR_HUFFMAN_SYMBOLS] = {0}, code_lengths[LENGTH_CODES] = {0};
    const uint32_t count = vtr_bits_take(bits, 14), code_count = count ? vtr_bits_take(bits, 5) : 0;
    if (code_count > LENGTH_CODES)
        return false;
    for (uint32_t i = 0; i < code_count; i++)
        code_lengths[order[i]] = (uint8_t)vtr_bits_take(bits, 3);
    if (!build(code_lengths, LENGTH_CODES, table))
        return false;
    for (uint32_t done = 0; done < count && !vtr_bits_ran_out(bits);) {
        const uint32_t code = vtr_huffman_take(bits, table);
        if (code < FIRST_RUN_CODE) {
            lengths[done++] = (uint8_t)code;
            continue;
        }
        const uint32_t run = runs[code - FIRST_RUN_CODE].least + vtr_bits_take(bits, runs[code - FIRST_RUN_CODE].bits);
        const bool repeats = code >= FIRST_REPEAT_CODE;
        if (run > count - done || (repeats && done == 0))
            return false;
        memset(lengths + done, repeats ? lengths[done - 1] : 0, run);
        done += run;
    }
    return !vtr_bits_ran_out(bits) && build(lengths, count, table);
}
