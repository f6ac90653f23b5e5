/* After appendices A and B of KHR_meshopt_compression. */
#include "asset/gltf/meshopt_attributes.h"
#include <math.h>

enum { GROUP = 16, MOST_BLOCK_ELEMENTS = 256, MOST_BLOCK_BYTES = 8192, MOST_STRIDE = 256, SHORTEST_TAIL = 24 };
enum { CONTROL_NARROW, CONTROL_WIDE, CONTROL_ZEROS, CONTROL_LITERAL };
enum { CHANNEL_BYTE_DELTAS, CHANNEL_SHORT_DELTAS, CHANNEL_XOR };

/* NULL if the stream has fewer bytes. */
static const uint8_t *take(vtr_bytes *stream, size_t size) {
    if (size > stream->size)
        return NULL;
    *stream = (vtr_bytes){stream->data + size, stream->size - size};
    return stream->data - size;
}

/* A value with all its bits set stands for a whole byte, which follows the group. */
static bool read_group(vtr_bytes *stream, uint32_t bits, uint8_t deltas[GROUP]) {
    const uint8_t *packed = take(stream, GROUP * bits / 8);
    if (!packed)
        return false;
    if (bits == 0) {
        memset(deltas, 0, GROUP);
        return true;
    }
    if (bits == 8) {
        memcpy(deltas, packed, GROUP);
        return true;
    }
    const uint32_t sentinel = (1u << bits) - 1;
    for (uint32_t i = 0; i < GROUP; i++) {
        const uint32_t shift = bits == 1 ? i % 8 : 8 - bits - i * bits % 8;
        deltas[i] = (uint8_t)(packed[i * bits / 8] >> shift & sentinel);
        if (deltas[i] != sentinel)
            continue;
        const uint8_t *whole = take(stream, 1);
        if (!whole)
            return false;
        deltas[i] = *whole;
    }
    return true;
}

/* One byte of each element of a block. */
static bool read_plane(vtr_bytes *stream, uint32_t control, size_t count, uint8_t deltas[MOST_BLOCK_ELEMENTS]) {
    if (control == CONTROL_ZEROS) {
        memset(deltas, 0, count);
        return true;
    }
    if (control == CONTROL_LITERAL) {
        const uint8_t *literal = take(stream, count);
        return literal && memcpy(deltas, literal, count);
    }
    static const uint8_t widths[] = {0, 1, 2, 4, 8};
    const size_t group_count = (count + GROUP - 1) / GROUP;
    const uint8_t *header = take(stream, (group_count + 3) / 4);
    for (size_t i = 0; header && i < group_count; i++)
        if (!read_group(stream, widths[control + (header[i / 4] >> (i % 4 * 2) & 3u)], deltas + i * GROUP))
            return false;
    return header != NULL;
}

/* Adds zigzag deltas to each lane of `bits` bits in a word. */
static uint32_t add_lanes(uint32_t previous, uint32_t deltas, uint32_t bits) {
    const uint32_t mask = (1u << bits) - 1;
    uint32_t sum = 0;
    for (uint32_t shift = 0; shift < 32; shift += bits) {
        const uint32_t zigzag = deltas >> shift & mask, delta = zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1;
        sum |= (((previous >> shift) + delta) & mask) << shift;
    }
    return sum;
}

static uint32_t next_word(uint32_t previous, uint32_t deltas, uint32_t mode) {
    if (mode == CHANNEL_BYTE_DELTAS)
        return add_lanes(previous, deltas, 8);
    if (mode == CHANNEL_SHORT_DELTAS)
        return add_lanes(previous, deltas, 16);
    const uint32_t rotation = mode >> 4;
    return previous ^ (deltas >> rotation | deltas << ((32 - rotation) & 31));
}

/* A channel is four bytes of each element. */
static bool read_block(vtr_bytes *stream, const uint8_t *modes, uint32_t *previous, size_t count, size_t stride,
                       uint8_t *out) {
    const uint8_t *controls = take(stream, stride / 4);
    for (size_t channel = 0; controls && channel < stride / 4; channel++) {
        uint8_t planes[4][MOST_BLOCK_ELEMENTS];
        for (uint32_t k = 0; k < 4; k++)
            if (!read_plane(stream, controls[channel] >> (2 * k) & 3u, count, planes[k]))
                return false;
        for (size_t i = 0; i < count; i++) {
            uint32_t deltas = 0;
            for (uint32_t k = 0; k < 4; k++)
                deltas |= (uint32_t)planes[k][i] << (8 * k);
            previous[channel] = next_word(previous[channel], deltas, modes[channel]);
            memcpy(out + i * stride + 4 * channel, &previous[channel], 4);
        }
    }
    return controls != NULL;
}

bool vtr_meshopt_decode_attributes(vtr_bytes stream, size_t count, size_t stride, uint8_t *out) {
    const size_t tail = stride + stride / 4, padded_tail = VTR_MAX(tail, (size_t)SHORTEST_TAIL);
    if (stream.size < 1 + padded_tail)
        return false;
    const uint8_t *baseline = stream.data + stream.size - tail, *modes = baseline + stride;
    for (size_t i = 0; i < stride / 4; i++)
        if (modes[i] > CHANNEL_SHORT_DELTAS && (modes[i] & 15) != CHANNEL_XOR)
            return false;
    uint32_t previous[MOST_STRIDE / 4];
    memcpy(previous, baseline, stride);
    vtr_bytes blocks = {stream.data + 1, stream.size - 1 - padded_tail};
    const size_t block_count = VTR_MIN(MOST_BLOCK_BYTES / stride / GROUP * GROUP, (size_t)MOST_BLOCK_ELEMENTS);
    for (size_t first = 0; first < count; first += block_count)
        if (!read_block(&blocks, modes, previous, VTR_MIN(block_count, count - first), stride, out + first * stride))
            return false;
    return blocks.size == 0;
}

void vtr_meshopt_unfilter_colors(uint8_t *data, size_t count, size_t stride) {
    const size_t width = stride / 4;
    const int32_t full = (1 << (8 * width)) - 1;
    for (uint8_t *element = data; element < data + count * stride; element += stride) {
        int32_t in[4] = {0};
        for (size_t k = 0; k < 4; k++)
            memcpy(&in[k], element + k * width, width);
        /* The highest bit that is set in alpha marks how many bits are in use. */
        int32_t range = 1;
        while (range < in[3])
            range = 2 * range + 1;
        const int32_t luma = in[0], alpha = in[3] & (range >> 1);
        const int32_t orange = in[1] > full / 2 ? in[1] - full - 1 : in[1];
        const int32_t green = in[2] > full / 2 ? in[2] - full - 1 : in[2];
        const int32_t rgba[] = {luma + orange - green, luma + green, luma - orange - green, 2 * alpha + (alpha & 1)};
        for (size_t k = 0; k < 4; k++) {
            const long level = lround((double)VTR_CLAMP(rgba[k], 0, range) * full / range);
            memcpy(element + k * width, &level, width);
        }
    }
}
