#include "asset/image/texels.h"
#include "asset/fields.h"
#include "asset/image/decoders.h"
#include <math.h>

/* clang-format off */
#define BLOCKS(size, swizzle, decoder) {size, swizzle, .decode_block = (decoder)}
#define SAMPLES(sample_type, bytes, count, swizzle) {(bytes) * (count), swizzle, .type = (sample_type), .channels = (count)}
#define MASKS(size, swizzle, ...) {size, swizzle, .type = VTR_MASKED, .channels = 4, .masks = {__VA_ARGS__}}

/* Linear and sRGB kinds are alike here, since a texture's use says how it is read. */
static const struct {
    uint16_t vulkan[2], dxgi[3];
    vtr_texel_format format;
} known[] = {
    {{9, 15},    {60, 61},     SAMPLES(VTR_UNORM8, 1, 1, "rrr1")},
    {{16, 22},   {48, 49},     SAMPLES(VTR_UNORM8, 1, 2, "rgz1")},
    {{23, 29},   {0},          SAMPLES(VTR_UNORM8, 1, 3, "rgb1")},
    {{30, 36},   {0},          SAMPLES(VTR_UNORM8, 1, 3, "bgr1")},
    {{37, 43},   {27, 28, 29}, SAMPLES(VTR_UNORM8, 1, 4, "rgba")},
    {{44, 50},   {87, 90, 91}, SAMPLES(VTR_UNORM8, 1, 4, "bgra")},
    {{0},        {88, 92, 93}, SAMPLES(VTR_UNORM8, 1, 4, "bgr1")},
    {{70},       {56},         SAMPLES(VTR_UNORM16, 2, 1, "rrr1")},
    {{77},       {35},         SAMPLES(VTR_UNORM16, 2, 2, "rgz1")},
    {{84},       {0},          SAMPLES(VTR_UNORM16, 2, 3, "rgb1")},
    {{91},       {11},         SAMPLES(VTR_UNORM16, 2, 4, "rgba")},
    {{76},       {54},         SAMPLES(VTR_HALF, 2, 1, "rrr1")},
    {{90},       {0},          SAMPLES(VTR_HALF, 2, 3, "rgb1")},
    {{97},       {10},         SAMPLES(VTR_HALF, 2, 4, "rgba")},
    {{100},      {41},         SAMPLES(VTR_FLOAT, 4, 1, "rrr1")},
    {{106},      {6},          SAMPLES(VTR_FLOAT, 4, 3, "rgb1")},
    {{109},      {2},          SAMPLES(VTR_FLOAT, 4, 4, "rgba")},
    {{4},        {85},         MASKS(2, "rgb1", 0xf800, 0x7e0, 0x1f)},
    {{8},        {86},         MASKS(2, "rgba", 0x7c00, 0x3e0, 0x1f, 0x8000)},
    {{64},       {24},         MASKS(4, "rgba", 0x3ff, 0xffc00, 0x3ff00000, 0xc0000000)},
    {{131, 132}, {0},          BLOCKS(8, "rgb1", vtr_bc1_decode)},
    {{133, 134}, {70, 71, 72}, BLOCKS(8, "rgba", vtr_bc1_decode)},
    {{135, 136}, {73, 74, 75}, BLOCKS(16, "rgba", vtr_bc2_decode)},
    {{137, 138}, {76, 77, 78}, BLOCKS(16, "rgba", vtr_bc3_decode)},
    {{139},      {79, 80},     BLOCKS(8, "rrr1", vtr_bc4_decode)},
    {{141},      {82, 83},     BLOCKS(16, "rgz1", vtr_bc5_decode)},
    {{142},      {84},         BLOCKS(16, "rgz1", vtr_bc5_signed_decode)},
    {{145, 146}, {97, 98, 99}, BLOCKS(16, "rgba", vtr_bc7_decode)},
};
/* clang-format on */

vtr_texel_format vtr_texel_format_of_vulkan(uint32_t number) {
    for (uint32_t i = 0; number != 0 && i < VTR_COUNT(known); i++)
        if (known[i].vulkan[0] == number || known[i].vulkan[1] == number)
            return known[i].format;
    return (vtr_texel_format){0};
}

vtr_texel_format vtr_texel_format_of_dxgi(uint32_t number) {
    for (uint32_t i = 0; number != 0 && i < VTR_COUNT(known); i++)
        if (known[i].dxgi[0] == number || known[i].dxgi[1] == number || known[i].dxgi[2] == number)
            return known[i].format;
    return (vtr_texel_format){0};
}

uint64_t vtr_texels_size(const vtr_texel_format *format, uint32_t width, uint32_t height) {
    const uint32_t side = format->decode_block ? 4 : 1;
    return (uint64_t)vtr_divide_up(width, side) * vtr_divide_up(height, side) * format->size;
}

static uint8_t normal_z(uint8_t red, uint8_t green) {
    const float x = (float)red / 127.5f - 1, y = (float)green / 127.5f - 1;
    return (uint8_t)lrintf(127.5f + 127.5f * sqrtf(fmaxf(1 - x * x - y * y, 0)));
}

/* Rearranges the row that is being written, and ends it. */
static void end_row(vtr_canvas *canvas, const char *swizzle) {
    static const char sources[] = "rgba01z";
    size_t picks[4];
    for (int c = 0; c < 4; c++)
        picks[c] = (size_t)(strchr(sources, swizzle[c]) - sources);
    uint8_t *texel = vtr_canvas_row(canvas);
    for (uint32_t left = strcmp(swizzle, "rgba") == 0 ? 0 : canvas->width; left > 0; left--, texel += 4) {
        const uint8_t values[sizeof sources] = {texel[0], texel[1], texel[2], texel[3], 0, 255};
        for (int c = 0; c < 4; c++)
            texel[c] = values[picks[c]];
        if (swizzle[2] == 'z')
            texel[2] = normal_z(texel[0], texel[1]);
    }
    vtr_canvas_end_row(canvas);
}

static uint8_t masked_level(uint64_t texel, uint32_t mask) {
    return mask ? (uint8_t)(((texel & mask) * 255 + mask / 2) / mask) : 0;
}

static uint8_t level_of(const vtr_texel_format *format, const vtr_canvas *canvas, vtr_bytes texel, uint32_t channel) {
    const uint32_t role = format->swizzle[3] == "rgba"[channel] ? 3 : 0;
    switch (format->type) {
    case VTR_UNORM8: return texel.data[channel];
    case VTR_UNORM16: return masked_level(vtr_field(texel, 2 * channel, 2), UINT16_MAX);
    case VTR_HALF: return vtr_canvas_level(canvas, vtr_field_half(texel, 2 * channel), role);
    case VTR_FLOAT: return vtr_canvas_level(canvas, vtr_field_float(texel, 4 * channel), role);
    default: return masked_level(vtr_field(texel, 0, texel.size), format->masks[channel]);
    }
}

void vtr_texels_add_row(const vtr_texel_format *format, const uint8_t *texels, vtr_canvas *canvas) {
    uint8_t *out = vtr_canvas_row(canvas);
    for (uint32_t x = 0; x < canvas->width; x++, texels += format->size, out += 4)
        for (uint32_t channel = 0; channel < format->channels; channel++)
            out[channel] = level_of(format, canvas, (vtr_bytes){texels, format->size}, channel);
    end_row(canvas, format->swizzle);
}

static size_t band_pitch(const vtr_canvas *canvas) {
    return 4 * vtr_align_up(canvas->width, 4);
}

uint8_t *vtr_band_create(const vtr_canvas *canvas) {
    return VTR_NEW(uint8_t, 4 * band_pitch(canvas));
}

void vtr_band_put(const vtr_canvas *canvas, uint8_t *band, uint32_t block_x, uint8_t rgba[16][4]) {
    for (size_t y = 0; y < 4; y++)
        memcpy(band + y * band_pitch(canvas) + 16 * block_x, rgba + 4 * y, 16);
}

void vtr_band_add(vtr_canvas *canvas, const uint8_t *band, const char *swizzle) {
    for (size_t y = 0; y < 4 && canvas->rows_done < canvas->height; y++) {
        memcpy(vtr_canvas_row(canvas), band + y * band_pitch(canvas), 4 * (size_t)canvas->width);
        end_row(canvas, swizzle);
    }
}

static bool decode_blocks(const vtr_texel_format *format, const uint8_t *block, vtr_canvas *canvas) {
    uint8_t *band = vtr_band_create(canvas), rgba[16][4] = {{0}};
    if (!band)
        return false;
    while (canvas->rows_done < canvas->height) {
        for (uint32_t x = 0; x < vtr_divide_up(canvas->width, 4); x++, block += format->size) {
            format->decode_block(block, rgba);
            vtr_band_put(canvas, band, x, rgba);
        }
        vtr_band_add(canvas, band, format->swizzle);
    }
    free(band);
    return true;
}

bool vtr_texels_decode(const vtr_texel_format *format, vtr_bytes texels, uint32_t width, uint32_t height,
                       vtr_canvas *canvas, vtr_status *status) {
    if (!vtr_image_check_size(width, height, status))
        return false;
    if (texels.size < vtr_texels_size(format, width, height))
        return vtr_fail_image_cut_short(status);
    if (!vtr_canvas_begin(canvas, width, height, status))
        return false;
    if (format->decode_block)
        return decode_blocks(format, texels.data, canvas) || vtr_fail_memory(status);
    for (size_t y = 0; y < height; y++)
        vtr_texels_add_row(format, texels.data + y * width * format->size, canvas);
    return true;
}
