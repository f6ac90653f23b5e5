/* DirectDraw Surface. Only the first image of the first level is read. */
#include "asset/fields.h"
#include "asset/image/decoders.h"
#include "asset/image/texels.h"

/* Offsets in the file. */
enum { AT_HEIGHT = 12, AT_WIDTH = 16, AT_FLAGS = 80, AT_CODE = 84, AT_TEXEL_BITS = 88, AT_MASKS = 92, AT_CAPS = 112 };
enum { HEADER_SIZE = 128, AT_DXGI_FORMAT = 128, AT_DXGI_FLAGS = 136, DX10_HEADER_SIZE = 148 };

enum { HAS_ALPHA = 1, ALPHA_ONLY = 2, HAS_CODE = 4, IS_CUBE = 0x200, DXGI_IS_CUBE = 4 };

bool vtr_dds_recognise(vtr_bytes bytes) {
    return vtr_starts_with(bytes, "DDS ") && vtr_field32(bytes, 4) == HEADER_SIZE - 4;
}

void vtr_dds_measure(vtr_bytes bytes, int *width, int *height) {
    *width = (int)vtr_field32(bytes, AT_WIDTH);
    *height = (int)vtr_field32(bytes, AT_HEIGHT);
}

/* Older files name their format with four letters, or with Direct3D 9's number for it. */
static uint32_t dxgi_format_of(const uint8_t *code) {
    static const struct {
        char code[5];
        uint32_t dxgi;
    } codes[] = {{"DXT1", 71}, {"DXT2", 74}, {"DXT3", 74}, {"DXT4", 77}, {"DXT5", 77},
                 {"ATI1", 80}, {"BC4U", 80}, {"ATI2", 83}, {"BC5U", 83}, {"BC5S", 84},
                 {{36}, 11},   {{111}, 54},  {{113}, 10},  {{114}, 41},  {{116}, 2}};
    for (uint32_t i = 0; i < VTR_COUNT(codes); i++)
        if (memcmp(code, codes[i].code, 4) == 0)
            return codes[i].dxgi;
    return 0;
}

static vtr_texel_format masked_format(vtr_bytes bytes) {
    const uint32_t bits = vtr_field32(bytes, AT_TEXEL_BITS), flags = vtr_field32(bytes, AT_FLAGS);
    vtr_texel_format format = {bits % 8 == 0 && bits <= 32 ? bits / 8 : 0, "rgba", .type = VTR_MASKED, .channels = 4};
    for (uint32_t c = 0; c < 4; c++)
        format.masks[c] = vtr_field32(bytes, AT_MASKS + 4 * c);
    if (format.masks[2] == 0 || format.masks[2] == format.masks[0])
        strcpy(format.swizzle, flags & ALPHA_ONLY ? "aaaa" : format.masks[1] > format.masks[0] ? "rgza" : "rrra");
    if (!(flags & (HAS_ALPHA | ALPHA_ONLY)) || format.masks[3] == 0)
        format.swizzle[3] = '1';
    return format;
}

bool vtr_dds_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    const bool has_code = vtr_field32(bytes, AT_FLAGS) & HAS_CODE;
    const bool is_dx10 = has_code && bytes.size >= HEADER_SIZE && memcmp(bytes.data + AT_CODE, "DX10", 4) == 0;
    const size_t start = is_dx10 ? DX10_HEADER_SIZE : HEADER_SIZE;
    if (bytes.size < start)
        return vtr_fail_image_cut_short(status);
    if (vtr_field32(bytes, AT_CAPS) & IS_CUBE || (is_dx10 && vtr_field32(bytes, AT_DXGI_FLAGS) & DXGI_IS_CUBE))
        return vtr_fail_cube_map(status);
    const uint32_t dxgi = is_dx10 ? vtr_field32(bytes, AT_DXGI_FORMAT) : dxgi_format_of(bytes.data + AT_CODE);
    const vtr_texel_format format = has_code ? vtr_texel_format_of_dxgi(dxgi) : masked_format(bytes);
    if (format.size == 0)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "this kind of DDS is not read; save it as BC1 to BC5, BC7 or uncompressed");
    return vtr_texels_decode(&format, (vtr_bytes){bytes.data + start, bytes.size - start}, vtr_field32(bytes, AT_WIDTH),
                             vtr_field32(bytes, AT_HEIGHT), canvas, status);
}
