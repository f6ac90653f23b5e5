/* The KTX 2.0 container. Only the first image of the first level is read; the engine makes its own mips. */
#include "asset/fields.h"
#include "asset/image/decoders.h"
#include "asset/image/etc1s.h"
#include "asset/image/texels.h"
#include "asset/inflate.h"
#include "asset/limits.h"

/* Offsets in the file. */
enum { AT_FORMAT = 12, AT_WIDTH = 20, AT_HEIGHT = 24, AT_FACES = 36, AT_SCHEME = 44, AT_DESCRIPTOR = 48 };
enum { AT_KEYS = 56, AT_GLOBAL_DATA = 64, AT_LEVEL = 80, AT_UNPACKED_SIZE = 96, HEADER_SIZE = 104 };
/* Offsets in the data format descriptor. */
enum { AT_MODEL = 12, AT_TRANSFER = 14, AT_FIRST_CHANNEL = 31, AT_SECOND_CHANNEL = 47 };

enum { SCHEME_NONE, SCHEME_BASIS_LZ, SCHEME_ZSTD, SCHEME_ZLIB };
enum { MODEL_ETC1S = 163, MODEL_UASTC = 166, TRANSFER_SRGB = 2 };
enum { ETC1S_GGG = 4, UASTC_RRRG = 5, UASTC_RG = 6 };

typedef struct {
    vtr_bytes whole, descriptor, keys, global_data, level;
    uint32_t width, height, scheme;
} container;

void vtr_ktx2_measure(vtr_bytes bytes, int *width, int *height) {
    *width = (int)vtr_field32(bytes, AT_WIDTH);
    *height = (int)VTR_MAX(vtr_field32(bytes, AT_HEIGHT), 1u);
}

static bool find_part(vtr_bytes whole, uint32_t field, uint32_t field_size, vtr_bytes *part) {
    return vtr_bytes_part(whole, vtr_field(whole, field, field_size), vtr_field(whole, field + field_size, field_size),
                          part);
}

/* Empty if there is no such key. */
static vtr_bytes value_of(vtr_bytes keys, const char *key) {
    const size_t key_size = strlen(key) + 1;
    vtr_bytes entry;
    for (uint64_t at = 0; vtr_bytes_part(keys, at + 4, vtr_field32(keys, at), &entry);
         at += 4 + vtr_align_up(entry.size, 4))
        if (entry.size > key_size && memcmp(entry.data, key, key_size) == 0)
            return (vtr_bytes){entry.data + key_size, entry.size - key_size};
    return (vtr_bytes){0};
}

static void apply_stated_swizzle(const container *c, char swizzle[5]) {
    const vtr_bytes stated = value_of(c->keys, "KTXswizzle");
    char text[5] = "";
    if (stated.size >= 4 && strspn(memcpy(text, stated.data, 4), "rgba01") == 4)
        memcpy(swizzle, text, 4);
}

static bool decode_etc1s(const container *c, vtr_canvas *canvas, vtr_status *status) {
    char swizzle[] = "rgba";
    if ((vtr_field(c->descriptor, AT_SECOND_CHANNEL, 1) & 15) == ETC1S_GGG)
        strcpy(swizzle, "raz1");
    apply_stated_swizzle(c, swizzle);
    return vtr_canvas_begin(canvas, c->width, c->height, status) &&
           vtr_etc1s_decode(c->global_data, c->level, swizzle, canvas, status);
}

static vtr_texel_format uastc_format(const container *c) {
    const bool is_srgb = vtr_field(c->descriptor, AT_TRANSFER, 1) == TRANSFER_SRGB;
    const uint64_t channels = vtr_field(c->descriptor, AT_FIRST_CHANNEL, 1) & 15;
    vtr_texel_format format = {16, "rgba", .decode_block = is_srgb ? vtr_uastc_srgb_decode : vtr_uastc_decode};
    if (channels == UASTC_RRRG || channels == UASTC_RG)
        strcpy(format.swizzle, channels == UASTC_RG ? "rgz1" : "raz1");
    return format;
}

static bool decode_texels(const container *c, vtr_texel_format format, vtr_canvas *canvas, vtr_status *status) {
    apply_stated_swizzle(c, format.swizzle);
    if (c->scheme == SCHEME_NONE)
        return vtr_texels_decode(&format, c->level, c->width, c->height, canvas, status);
    const uint64_t size = vtr_field(c->whole, AT_UNPACKED_SIZE, 8);
    if (size > VTR_MAX_INFLATED_BYTES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image unpacks to %llu bytes; the limit is %d",
                        (unsigned long long)size, VTR_MAX_INFLATED_BYTES);
    uint8_t *texels;
    const bool ok =
        vtr_inflate(c->scheme == SCHEME_ZSTD ? VTR_PACKED_ZSTD : VTR_PACKED_ZLIB, c->level, size, &texels, status) &&
        vtr_texels_decode(&format, (vtr_bytes){texels, size}, c->width, c->height, canvas, status);
    free(texels);
    return ok;
}

static bool decode(const container *c, vtr_canvas *canvas, vtr_status *status) {
    const uint32_t number = vtr_field32(c->whole, AT_FORMAT), model = (uint32_t)vtr_field(c->descriptor, AT_MODEL, 1);
    if (model == MODEL_ETC1S && c->scheme == SCHEME_BASIS_LZ)
        return decode_etc1s(c, canvas, status);
    const vtr_texel_format format = model == MODEL_UASTC ? uastc_format(c) : vtr_texel_format_of_vulkan(number);
    if (format.size == 0 || c->scheme == SCHEME_BASIS_LZ || c->scheme > SCHEME_ZLIB)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "this kind of KTX2 is not read (Vulkan format %u, colour model %u, supercompression %u); "
                        "encode it as ETC1S or UASTC",
                        number, model, c->scheme);
    return decode_texels(c, format, canvas, status);
}

bool vtr_ktx2_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    container c = {.whole = bytes,
                   .width = vtr_field32(bytes, AT_WIDTH),
                   .height = VTR_MAX(vtr_field32(bytes, AT_HEIGHT), 1u),
                   .scheme = vtr_field32(bytes, AT_SCHEME)};
    if (bytes.size < HEADER_SIZE || !find_part(bytes, AT_DESCRIPTOR, 4, &c.descriptor) ||
        !find_part(bytes, AT_KEYS, 4, &c.keys) || !find_part(bytes, AT_GLOBAL_DATA, 8, &c.global_data) ||
        !find_part(bytes, AT_LEVEL, 8, &c.level))
        return vtr_fail_image_cut_short(status);
    if (vtr_field32(bytes, AT_FACES) > 1)
        return vtr_fail_cube_map(status);
    if (!vtr_image_check_size(c.width, c.height, status) || !decode(&c, canvas, status))
        return false;
    if (vtr_field(value_of(c.keys, "KTXorientation"), 1, 1) == 'u')
        vtr_bitmap_flip(&canvas->bitmap);
    return true;
}
