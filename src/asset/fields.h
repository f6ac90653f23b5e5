/* The fields of little-endian binary files. */
#ifndef VTR_ASSET_FIELDS_H
#define VTR_ASSET_FIELDS_H
#include "base/common.h"

/* An unsigned integer of at most 8 bytes; 0 if it lies past the end. */
static inline uint64_t vtr_field(vtr_bytes bytes, uint64_t offset, size_t size) {
    uint64_t value = 0;
    if (offset <= bytes.size && size <= bytes.size - offset)
        memcpy(&value, bytes.data + offset, size);
    return value;
}

static inline uint32_t vtr_field32(vtr_bytes bytes, uint64_t offset) {
    return (uint32_t)vtr_field(bytes, offset, 4);
}

static inline float vtr_field_float(vtr_bytes bytes, uint64_t offset) {
    float value;
    memcpy(&value, &(uint32_t){vtr_field32(bytes, offset)}, sizeof value);
    return value;
}

static inline double vtr_field_double(vtr_bytes bytes, uint64_t offset) {
    double value;
    memcpy(&value, &(uint64_t){vtr_field(bytes, offset, 8)}, sizeof value);
    return value;
}

static inline float vtr_field_half(vtr_bytes bytes, uint64_t offset) {
    const uint32_t half = (uint32_t)vtr_field(bytes, offset, 2), bits = (half & 0x8000) << 16 | (half & 0x7fff) << 13;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value * 0x1p112f; /* The difference of the exponents' biases. Infinity and NaN come out merely large. */
}

/* False if that part does not lie within the whole. */
static inline bool vtr_bytes_part(vtr_bytes whole, uint64_t offset, uint64_t size, vtr_bytes *part) {
    if (offset > whole.size || size > whole.size - offset)
        return false;
    *part = (vtr_bytes){whole.data + offset, size};
    return true;
}

#endif
