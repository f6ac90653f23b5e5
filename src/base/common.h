/* Small things that nearly every file needs. */
#ifndef VTR_BASE_COMMON_H
#define VTR_BASE_COMMON_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define VTR_NONE UINT32_MAX /* An index that refers to nothing. */
#define VTR_COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))
#define VTR_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VTR_MAX(a, b) ((a) > (b) ? (a) : (b))
#define VTR_CLAMP(value, low, high) VTR_MIN(VTR_MAX(value, low), high)
#define VTR_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef struct {
    const uint8_t *data;
    size_t size;
} vtr_bytes;

static inline uint64_t vtr_align_up(uint64_t value, uint64_t alignment) {
    return (value + alignment - 1) / alignment * alignment;
}

static inline uint32_t vtr_divide_up(uint32_t value, uint32_t divisor) {
    return value / divisor + (value % divisor != 0);
}

static inline bool vtr_starts_with(vtr_bytes bytes, const char *prefix) {
    size_t length = strlen(prefix);
    return bytes.size >= length && memcmp(bytes.data, prefix, length) == 0;
}

/* Zeroed, and NULL only when memory has run out, even for a count of 0. */
#define VTR_NEW(type, count) ((type *)calloc(VTR_MAX((size_t)(count), (size_t)1), sizeof(type)))

static inline void *vtr_duplicate(const void *data, size_t size) {
    void *copy = malloc(size ? size : 1);
    return copy && size ? memcpy(copy, data, size) : copy;
}

static inline char *vtr_duplicate_text(const char *text) {
    return vtr_duplicate(text, strlen(text) + 1);
}

/* Fowler-Noll-Vo 1a; pass an earlier result as `hash` to continue it. */
#define VTR_HASH_START 0xcbf29ce484222325u
static inline uint64_t vtr_hash(uint64_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * 0x100000001b3u;
    return hash;
}

#endif
