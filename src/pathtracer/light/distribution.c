#include "pathtracer/light/distribution.h"

static double accumulate(const float *weights, uint32_t count, float *sums, uint16_t *guides) {
    double total = 0, sum = 0;
    for (uint32_t i = 0; i < count; i++)
        total += weights[i];
    for (uint32_t i = 0; i < count; i++) {
        sums[i] = total > 0 ? (float)(sum / total) : (float)i / (float)count;
        sum += weights[i];
    }
    sums[count] = 1;
    for (uint32_t step = 0, cell = 0; step < count; step++) {
        /* A little early, so that rounding in the look-up never starts past the cell. */
        while (sums[cell + 1] <= ((float)step - 0.01f) / (float)count)
            cell++;
        guides[step] = (uint16_t)cell;
    }
    return total;
}

bool vtr_distribution_make(vtr_distribution *d, const float *weights, uint32_t width, uint32_t height) {
    const size_t stride = (size_t)width + 1, count = stride * (height + 1);
    *d = (vtr_distribution){width, height, 0, VTR_NEW(float, count), VTR_NEW(uint16_t, count)};
    float *row_weights = VTR_NEW(float, height);
    const bool ok = d->sums && d->guides && row_weights;
    for (size_t y = 0; ok && y < height; y++)
        row_weights[y] = (float)accumulate(weights + y * width, width, d->sums + y * stride, d->guides + y * stride);
    if (ok)
        d->total = accumulate(row_weights, height, d->sums + height * stride, d->guides + height * stride);
    free(row_weights);
    return ok;
}

void vtr_distribution_free(vtr_distribution *d) {
    free(d->sums);
    free(d->guides);
    *d = (vtr_distribution){0};
}

typedef struct {
    uint32_t cell;
    float place, density;
} drawn;

static inline drawn draw_along(const vtr_distribution *d, size_t row, uint32_t count, float random) {
    const size_t start = row * (d->width + 1);
    const float *sums = d->sums + start;
    uint32_t cell = d->guides[start + VTR_MIN((uint32_t)(random * (float)count), count - 1)];
    while (sums[cell + 1] <= random)
        cell++;
    const float chance = sums[cell + 1] - sums[cell];
    return (drawn){cell, ((float)cell + (random - sums[cell]) / chance) / (float)count, chance * (float)count};
}

vtr_vector vtr_distribution_draw(const vtr_distribution *d, float u, float v) {
    const drawn y = draw_along(d, d->height, d->height, v), x = draw_along(d, y.cell, d->width, u);
    return vec_xyz(x.place, y.place, x.density * y.density);
}

float vtr_distribution_density(const vtr_distribution *d, float x, float y) {
    const size_t column = VTR_MIN((uint32_t)(x * (float)d->width), d->width - 1);
    const size_t row = VTR_MIN((uint32_t)(y * (float)d->height), d->height - 1);
    const float *across = d->sums + row * (d->width + 1) + column;
    const float *down = d->sums + (size_t)d->height * (d->width + 1) + row;
    return (across[1] - across[0]) * (float)d->width * (down[1] - down[0]) * (float)d->height;
}
