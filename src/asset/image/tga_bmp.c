/* TGA and BMP through stb_image. A private copy, since the shared one has switches that the host program may set. */
#include "asset/image/decoders.h"
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_BMP
#define STBI_ONLY_TGA
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_FAILURE_USERMSG
#define STBI_ASSERT(condition) ((void)0)
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb/stb_image.h>

enum { TGA_HEADER_SIZE = 18, TGA_RUN_LENGTH_CODED = 8, BMP_OLD_HEADER_SIZE = 12 };

static uint32_t little_endian(const uint8_t *at, size_t size) {
    uint32_t value = 0;
    memcpy(&value, at, size);
    return value;
}

/* The format has no signature, but few headers make sense. */
bool vtr_tga_recognise(vtr_bytes bytes) {
    if (bytes.size < TGA_HEADER_SIZE)
        return false;
    const int kind = bytes.data[2] & ~TGA_RUN_LENGTH_CODED, depth = bytes.data[16];
    return kind >= 1 && kind <= 3 && bytes.data[1] == (kind == 1) &&
           (depth == 8 || depth == 15 || depth == 16 || depth == 24 || depth == 32);
}

/* These checks are ours because stb_image takes missing bytes for zeros. */
static bool check_tga(vtr_bytes bytes, vtr_status *status) {
    const uint8_t *header = bytes.data;
    const uint32_t width = little_endian(header + 12, 2), height = little_endian(header + 14, 2);
    if (!vtr_image_check_whole_size(width, height, status))
        return false;
    const size_t pixel_size = vtr_divide_up(header[16], 8);
    size_t pixels = (size_t)width * height;
    size_t at = TGA_HEADER_SIZE + header[0] + header[1] * little_endian(header + 5, 2) * vtr_divide_up(header[7], 8);
    while ((header[2] & TGA_RUN_LENGTH_CODED) && pixels > 0 && at < bytes.size) {
        const size_t run = VTR_MIN((size_t)(bytes.data[at] & 127) + 1, pixels);
        at += 1 + (bytes.data[at] & 128 ? 1 : run) * pixel_size;
        pixels -= run;
    }
    return at + pixels * pixel_size <= bytes.size || vtr_fail_image_cut_short(status);
}

static bool check_bmp(vtr_bytes bytes, vtr_status *status) {
    if (bytes.size < 34)
        return vtr_fail_image_cut_short(status);
    const size_t field = little_endian(bytes.data + 14, 4) == BMP_OLD_HEADER_SIZE ? 2 : 4;
    const uint32_t width = little_endian(bytes.data + 18, field), rows = little_endian(bytes.data + 18 + field, field);
    const uint32_t height = rows >> 31 ? 0 - rows : rows, depth = little_endian(bytes.data + 20 + 2 * field, 2);
    const uint32_t compression = field == 4 ? little_endian(bytes.data + 30, 4) : 0;
    if (compression != 0 && compression != 3)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the BMP is compressed; save it as PNG");
    if (!vtr_image_check_whole_size(width, height, status))
        return false;
    const uint64_t row_bits = (uint64_t)width * VTR_MAX(depth, 1u);
    const uint64_t size = vtr_align_up(row_bits, 32) / 8 * (height - 1) + row_bits / 8;
    return little_endian(bytes.data + 10, 4) + size <= bytes.size || vtr_fail_image_cut_short(status);
}

static void mirror(vtr_bitmap *bitmap) {
    for (size_t y = 0; y < bitmap->height; y++) {
        uint32_t *left = (uint32_t *)(void *)bitmap->rgba8 + y * bitmap->width, *right = left + bitmap->width - 1;
        for (; left < right; left++, right--) {
            const uint32_t kept = *left;
            *left = *right;
            *right = kept;
        }
    }
}

bool vtr_tga_or_bmp_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    const bool is_tga = vtr_tga_recognise(bytes);
    if (!(is_tga ? check_tga : check_bmp)(bytes, status))
        return false;
    int width = 0, height = 0, channels = 0;
    uint8_t *pixels =
        stbi_load_from_memory(bytes.data, (int)VTR_MIN(bytes.size, (size_t)INT_MAX), &width, &height, &channels, 4);
    if (!pixels)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "broken %s: %s", is_tga ? "TGA" : "BMP", stbi_failure_reason());
    vtr_bitmap whole = {(uint32_t)width, (uint32_t)height, pixels};
    if (is_tga && (bytes.data[17] & 16))
        mirror(&whole);
    return vtr_canvas_adopt(canvas, whole, status);
}

void vtr_tga_or_bmp_measure(vtr_bytes bytes, int *width, int *height) {
    if ((vtr_tga_recognise(bytes) ? check_tga : check_bmp)(bytes, &(vtr_status){0}) &&
        stbi_info_from_memory(bytes.data, (int)VTR_MIN(bytes.size, (size_t)INT_MAX), width, height, NULL))
        *height = abs(*height);
}
