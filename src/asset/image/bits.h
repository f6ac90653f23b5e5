/* Reading bits, lowest first. Past the end they are zeros, so that a decoder checks once, afterwards. */
#ifndef VTR_ASSET_IMAGE_BITS_H
#define VTR_ASSET_IMAGE_BITS_H
#include "base/common.h"

typedef struct {
    vtr_bytes bytes;
    uint64_t position;
} vtr_bits;

/* At most 32. */
static inline uint32_t vtr_bits_peek(const vtr_bits *bits, uint32_t count) {
    const uint64_t byte = bits->position / 8;
    uint64_t window = 0;
    if (byte + sizeof window <= bits->bytes.size)
        memcpy(&window, bits->bytes.data + byte, sizeof window);
    else if (byte < bits->bytes.size)
        memcpy(&window, bits->bytes.data + byte, bits->bytes.size - byte);
    return (uint32_t)(window >> bits->position % 8 & ((UINT64_C(1) << count) - 1));
}

static inline uint32_t vtr_bits_take(vtr_bits *bits, uint32_t count) {
    const uint32_t value = vtr_bits_peek(bits, count);
    bits->position += count;
    return value;
}

static inline bool vtr_bits_ran_out(const vtr_bits *bits) {
    return bits->position > 8 * (uint64_t)bits->bytes.size;
}

/* From `count` bits to `wanted`, by repeating them. */
static inline uint8_t vtr_bits_widen(uint32_t value, uint32_t count, uint32_t wanted) {
    uint32_t wide = value << (wanted - count);
    for (uint32_t filled = count; filled < wanted; filled *= 2)
        wide |= wide >> filled;
    return (uint8_t)wide;
}

#endif
