/* PNG. The chunks are written here so that libdeflate can compress: through zlib, that takes as long as a frame. */
#include "base/file.h"
#include "output/output.h"
#include <libdeflate.h>
#include <math.h>

enum { GREY = 0, RGB = 2, RGBA = 6, FILTER_UP = 2, COMPRESSION_LEVEL = 2, CHUNK_OVERHEAD = 12, HEADER_BYTES = 13 };
enum { MOST_CHUNK_BYTES = INT32_MAX };

typedef struct {
    uint8_t color_type, bits, pixel_bytes;
} layout;

static const layout layouts[] = {[VITRINE_CONTENT_COLOR] = {RGBA, 8, 4}, [VITRINE_CONTENT_DEPTH] = {GREY, 16, 2},
                                 [VITRINE_CONTENT_NORMAL] = {RGB, 8, 3}, [VITRINE_CONTENT_ALBEDO] = {RGB, 8, 3},
                                 [VITRINE_CONTENT_ID] = {GREY, 16, 2},   [VITRINE_CONTENT_MOTION] = {RGB, 16, 6}};

static uint8_t *put_big_endian(uint8_t *out, uint32_t value, int bytes) {
    while (bytes--)
        *out++ = (uint8_t)(value >> 8 * bytes);
    return out;
}

static uint8_t *put_rounded(uint8_t *out, float value, int bytes) {
    return put_big_endian(out, (uint32_t)(fminf(fmaxf(value, 0), bytes == 1 ? UINT8_MAX : UINT16_MAX) + 0.5f), bytes);
}

static uint8_t *put_data(uint8_t *out, uint32_t content, const void *pixel) {
    const float *v = pixel;
    switch (content) {
    case VITRINE_CONTENT_DEPTH: return put_rounded(out, v[0] > 0 ? fmaxf(v[0] * 1000, 1) : 0, 2);
    case VITRINE_CONTENT_ID: return put_big_endian(out, *(const uint32_t *)pixel, 2);
    case VITRINE_CONTENT_MOTION:
        return put_big_endian(put_rounded(put_rounded(out, v[0] * 64 + 32768, 2), v[1] * 64 + 32768, 2), 1, 2);
    case VITRINE_CONTENT_NORMAL:
        for (int i = 0; i < 3; i++)
            out = put_rounded(out, v[0] == 0 && v[1] == 0 && v[2] == 0 ? 0 : 127.5f * (v[i] + 1), 1);
        return out;
    default:
        for (int i = 0; i < 3; i++)
            out = put_rounded(out, 255 * (v[i] <= 0.0031308f ? 12.92f * v[i] : 1.055f * powf(v[i], 1 / 2.4f) - 0.055f),
                              1);
        return out;
    }
}

static void subtract(uint8_t *restrict row, const uint8_t *restrict above, size_t size) {
    /* Whole blocks are what the compiler turns into vector instructions at -O2. */
    const size_t blocks = size & ~(size_t)15;
    for (size_t i = 0; i < blocks; i++)
        row[i] -= above[i];
    for (size_t i = blocks; i < size; i++)
        row[i] -= above[i];
}

/* Each row is its filter's number, then its difference from the row above. */
static void fill_rows(const vitrine_picture *picture, uint8_t *rows, size_t stride) {
    const size_t pixel_bytes = vtr_content_pixel_bytes(picture->content);
    for (uint32_t y = 0; y < picture->height; y++) {
        const uint8_t *in = (const uint8_t *)picture->pixels + (size_t)y * picture->width * pixel_bytes;
        uint8_t *out = rows + y * stride;
        *out++ = FILTER_UP;
        if (picture->content == VITRINE_CONTENT_COLOR)
            memcpy(out, in, stride - 1);
        else
            for (uint32_t x = 0; x < picture->width; x++)
                out = put_data(out, picture->content, in + x * pixel_bytes);
    }
    for (uint32_t y = picture->height - 1; y > 0; y--)
        subtract(rows + y * stride + 1, rows + (y - 1) * stride + 1, stride - 1);
}

/* Frames the `size` bytes that are already in place in a chunk. */
static vtr_bytes seal_chunk(uint8_t *chunk, const char *type, size_t size) {
    memcpy(put_big_endian(chunk, (uint32_t)size, 4), type, 4);
    put_big_endian(chunk + 8 + size, libdeflate_crc32(0, chunk + 4, size + 4), 4);
    return (vtr_bytes){chunk, size + CHUNK_OVERHEAD};
}

static bool write_chunks(const vitrine_picture *picture, uint8_t *data, size_t size, const char *path,
                         vtr_status *status) {
    uint8_t header[CHUNK_OVERHEAD + HEADER_BYTES] = {0}, end[CHUNK_OVERHEAD];
    uint8_t *kind = put_big_endian(put_big_endian(header + 8, picture->width, 4), picture->height, 4);
    kind[0] = layouts[picture->content].bits;
    kind[1] = layouts[picture->content].color_type;
    const vtr_bytes parts[] = {{(const uint8_t *)"\x89PNG\r\n\x1a\n", 8},
                               seal_chunk(header, "IHDR", HEADER_BYTES),
                               seal_chunk(data, "IDAT", size),
                               seal_chunk(end, "IEND", 0)};
    return vtr_file_write(path, parts, VTR_COUNT(parts), status);
}

static bool ids_fit(const vitrine_picture *picture) {
    for (size_t i = 0; i < vtr_picture_pixels(picture); i++)
        if (((const uint32_t *)picture->pixels)[i] > UINT16_MAX)
            return false;
    return true;
}

bool vtr_png_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    if (picture->content == VITRINE_CONTENT_ID && !ids_fit(picture))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "ids above 65535 do not fit in a PNG; use .npy or .exr");
    const size_t stride = 1 + (size_t)picture->width * layouts[picture->content].pixel_bytes;
    const size_t raw_size = stride * picture->height;
    const size_t room = VTR_MIN(libdeflate_zlib_compress_bound(NULL, raw_size), (size_t)MOST_CHUNK_BYTES);
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(COMPRESSION_LEVEL);
    uint8_t *rows = malloc(raw_size), *chunk = malloc(room + CHUNK_OVERHEAD);
    bool ok = (compressor && rows && chunk) || vtr_fail_memory(status);
    if (ok) {
        fill_rows(picture, rows, stride);
        const size_t size = libdeflate_zlib_compress(compressor, rows, raw_size, chunk + 8, room);
        ok = size ? write_chunks(picture, chunk, size, path, status)
                  : vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the PNG would be larger than the limit of 2 GiB");
    }
    libdeflate_free_compressor(compressor);
    free(rows);
    free(chunk);
    return ok;
}
