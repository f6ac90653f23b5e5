#include "asset/image/mips.h"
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

typedef struct {
    uint32_t count;
    const uint8_t *texels[9];
    float weights[9];
} taps;

static void gather(const vtr_bitmap *source, uint32_t x, uint32_t y, taps *out) {
    const footprint across = footprint_of(x, source->width), down = footprint_of(y, source->height);
    out->count = 0;
    for (size_t j = 0; j < down.count; j++) {
        for (size_t i = 0; i < across.count; i++) {
            out->texels[out->count] = source->rgba8 + 4 * ((2 * (size_t)y + j) * source->width + 2 * (size_t)x + i);
            out->weights[out->count++] = down.weights[j] * across.weights[i];
        }
    }
}

static void halve_any_row(const vtr_bitmap *source, const transfer_tables *tables, uint32_t y, vtr_bitmap *half) {
    for (uint32_t x = 0; x < half->width; x++) {
        taps t;
        gather(source, x, y, &t);
        float sum[4] = {0.5f, 0.5f, 0.5f, 0.5f};
        for (uint32_t i = 0; i < t.count; i++)
            for (int c = 0; c < 4; c++)
                sum[c] += t.weights[i] * (float)(c < 3 ? tables->linear[t.texels[i][c]] : t.texels[i][c]);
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

/* `out` holds the plain mean, which stays where no texel counts. */
static void weigh_by_alpha(const taps *t, const transfer_tables *tables, vtr_mip_recipe recipe, uint8_t *out) {
    float sum[3] = {0}, coverage = 0;
    for (uint32_t i = 0; i < t->count; i++) {
        const uint8_t *texel = t->texels[i];
        const float alpha = recipe.kind == VTR_MIPS_OF_CUTOUT ? texel[3] >= recipe.cutoff : (float)texel[3] / 255;
        coverage += t->weights[i] * alpha;
        for (int c = 0; c < 3; c++)
            sum[c] += t->weights[i] * alpha * (float)tables->linear[texel[c]];
    }
    for (int c = 0; coverage > 0 && c < 3; c++)
        out[c] = tables->encoded[(uint32_t)(sum[c] / coverage + 0.5f)];
    out[3] = (uint8_t)(255 * coverage + 0.5f);
}

/* The variance within the texels, and that between them. The length of the mean normal (Toksvig, "Mipmapping Normal
 * Maps", 2005) says the same, but in 8 bits its first step would be a roughness of 0.3. */
static void note_lost_slopes(const taps *t, uint8_t *out) {
    float variance = 0, mean_x = 0, mean_y = 0;
    for (uint32_t i = 0; i < t->count; i++) {
        const uint8_t *texel = t->texels[i];
        const float x = 2 * (float)(texel[0] - out[0]), y = 2 * (float)(texel[1] - out[1]);
        const float within = (float)(255 - texel[3]);
        variance += t->weights[i] * (x * x + y * y + within * within);
        mean_x += t->weights[i] * x;
        mean_y += t->weights[i] * y;
    }
    const float deviation = sqrtf(VTR_MAX(variance - mean_x * mean_x - mean_y * mean_y, 0.0f));
    out[3] = (uint8_t)(255.5f - VTR_MIN(deviation, 255.0f));
}

bool vtr_mips_next(const vtr_bitmap *source, vtr_mip_recipe recipe, vtr_bitmap *half, vtr_status *status) {
    if (!vtr_bitmap_halve(source, vtr_mips_are_srgb(recipe), half, status))
        return false;
    if (recipe.kind == VTR_MIPS_OF_DATA || recipe.kind == VTR_MIPS_OF_COLORS)
        return true;
    transfer_tables tables = {{0}, {0}};
    fill_tables(&tables, true);
    uint8_t *out = half->rgba8;
    for (uint32_t y = 0; y < half->height; y++) {
        for (uint32_t x = 0; x < half->width; x++, out += 4) {
            taps t;
            gather(source, x, y, &t);
            if (recipe.kind == VTR_MIPS_OF_NORMALS)
                note_lost_slopes(&t, out);
            else
                weigh_by_alpha(&t, &tables, recipe, out);
        }
    }
    return true;
}

bool vtr_mips_first(const vtr_bitmap *source, vtr_mip_recipe recipe, vtr_bitmap *first, vtr_status *status) {
    if (recipe.kind != VTR_MIPS_OF_NORMALS || vtr_bitmap_least_alpha(source) == 255) {
        *first = *source;
        return true;
    }
    if (!vtr_bitmap_allocate(first, source->width, source->height, status))
        return false;
    const size_t size = 4 * (size_t)source->width * source->height;
    memcpy(first->rgba8, source->rgba8, size);
    for (size_t i = 3; i < size; i += 4)
        first->rgba8[i] = 255;
    return true;
}

uint8_t vtr_bitmap_least_alpha(const vtr_bitmap *bitmap) {
    const size_t size = bitmap->rgba8 ? 4 * (size_t)bitmap->width * bitmap->height : 0;
    uint8_t least = 255;
    for (size_t i = 3; i < size; i += 4)
        least = VTR_MIN(least, bitmap->rgba8[i]);
    return least;
}
