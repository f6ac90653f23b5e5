#include "asset/image/image.h"
#include "base/maths.h"

enum { LINEAR_STEPS = 4096 }; /* Enough that every sRGB level has a step of its own. */

typedef struct {
    uint16_t linear[256];
    uint8_t encoded[LINEAR_STEPS + 1];
} transfer_tables;

static void fill_tables(transfer_tables *tables, bool is_srgb) {
    uint32_t step = 0;
    for (uint32_t level = 0; level < 256; level++) {
        float value = (float)level / 255, upper_edge = ((float)level + 0.5f) / 255;
        tables->linear[level] = (uint16_t)lrintf((is_srgb ? vtr_linear_from_srgb(value) : value) * LINEAR_STEPS);
        float last_step = (is_srgb ? vtr_linear_from_srgb(upper_edge) : upper_edge) * LINEAR_STEPS;
        for (; step <= LINEAR_STEPS && (float)step <= last_step; step++)
            tables->encoded[step] = (uint8_t)level;
    }
}

/* The source texels under one of the half's. An odd side spreads 2n + 1 texels over n, so that none is left out. */
typedef struct {
    uint32_t count;
    float weights[3];
} footprint;

static footprint footprint_of(uint32_t index, uint32_t source_side) {
    if (source_side % 2 == 0)
        return (footprint){2, {0.5f, 0.5f, 0}};
    if (source_side == 1)
        return (footprint){1, {1, 0, 0}};
    const float whole = (float)source_side, half = (whole - 1) / 2;
    return (footprint){3, {(half - (float)index) / whole, half / whole, (float)(index + 1) / whole}};
}

static void halve_any_row(const vtr_bitmap *source, const transfer_tables *tables, uint32_t y, vtr_bitmap *half) {
    const footprint down = footprint_of(y, source->height);
    for (uint32_t x = 0; x < half->width; x++) {
        const footprint across = footprint_of(x, source->width);
        float sum[4] = {0.5f, 0.5f, 0.5f, 0.5f};
        for (size_t j = 0; j < down.count; j++) {
            for (size_t i = 0; i < across.count; i++) {
                const uint8_t *texel = source->rgba8 + 4 * ((2 * (size_t)y + j) * source->width + 2 * (size_t)x + i);
                for (int c = 0; c < 4; c++)
                    sum[c] +=
                        down.weights[j] * across.weights[i] * (float)(c < 3 ? tables->linear[texel[c]] : texel[c]);
            }
        }
        uint8_t *out = half->rgba8 + 4 * ((size_t)y * half->width + x);
        for (int c = 0; c < 4; c++)
            out[c] = c < 3 ? tables->encoded[(uint32_t)sum[c]] : (uint8_t)sum[c];
    }
}

static void halve_even_row(const vtr_bitmap *source, const transfer_tables *tables, uint32_t y, vtr_bitmap *half) {
    const uint8_t *top = source->rgba8 + 8 * (size_t)y * source->width, *bottom = top + 4 * (size_t)source->width;
    const uint16_t *linear = tables->linear;
    uint8_t *out = half->rgba8 + 4 * (size_t)y * half->width;
    for (uint32_t x = half->width; x > 0; x--, top += 8, bottom += 8, out += 4) {
        for (int c = 0; c < 3; c++)
            out[c] =
                tables->encoded[(linear[top[c]] + linear[top[c + 4]] + linear[bottom[c]] + linear[bottom[c + 4]] + 2) /
                                4];
        out[3] = (uint8_t)((top[3] + top[7] + bottom[3] + bottom[7] + 2) / 4);
    }
}

bool vtr_bitmap_halve(const vtr_bitmap *source, bool is_srgb, vtr_bitmap *half, vtr_status *status) {
    if (!vtr_bitmap_allocate(half, VTR_MAX(source->width / 2, 1u), VTR_MAX(source->height / 2, 1u), status))
        return false;
    transfer_tables tables = {{0}, {0}};
    fill_tables(&tables, is_srgb);
    const bool even = source->width % 2 == 0 && source->height % 2 == 0;
    for (uint32_t y = 0; y < half->height; y++)
        (even ? halve_even_row : halve_any_row)(source, &tables, y, half);
    return true;
}
