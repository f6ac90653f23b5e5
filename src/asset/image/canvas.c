#include "asset/image/canvas.h"
#include "asset/image/decoders.h"
#include "asset/limits.h"
#include "base/maths.h"

static uint32_t fitted(uint32_t side) {
    return side / vtr_divide_up(side, VTR_MAX_IMAGE_SIDE);
}

bool vtr_canvas_begin(vtr_canvas *canvas, uint32_t width, uint32_t height, vtr_status *status) {
    if (!vtr_image_check_size(width, height, status) ||
        !vtr_bitmap_allocate(&canvas->bitmap, fitted(width), fitted(height), status))
        return false;
    canvas->width = width;
    canvas->height = height;
    if (canvas->bitmap.width == width && canvas->bitmap.height == height)
        return true;
    canvas->row = VTR_NEW(uint8_t, 4 * width);
    canvas->sums = VTR_NEW(uint32_t, 4 * width);
    return (canvas->row && canvas->sums) || vtr_fail_memory(status);
}

uint8_t *vtr_canvas_row(const vtr_canvas *canvas) {
    return canvas->row ? canvas->row : canvas->bitmap.rgba8 + 4 * (size_t)canvas->rows_done * canvas->width;
}

/* The first of the file's pixels that a pixel of the bitmap covers. */
static uint32_t first_covered(uint32_t index, uint32_t file_side, uint32_t bitmap_side) {
    return (uint32_t)(((uint64_t)index * file_side + bitmap_side - 1) / bitmap_side);
}

static void average_sums(vtr_canvas *canvas, uint32_t y, uint32_t rows) {
    const uint32_t width = canvas->bitmap.width;
    uint8_t *out = canvas->bitmap.rgba8 + 4 * (size_t)y * width;
    for (uint32_t x = 0, first = 0; x < width; x++) {
        const uint32_t end = first_covered(x + 1, canvas->width, width), count = (end - first) * rows;
        for (uint32_t channel = 0; channel < 4; channel++) {
            uint32_t sum = count / 2;
            for (uint32_t i = first; i < end; i++)
                sum += canvas->sums[4 * i + channel];
            *out++ = (uint8_t)(sum / count);
        }
        first = end;
    }
    memset(canvas->sums, 0, 4 * canvas->width * sizeof *canvas->sums);
}

void vtr_canvas_end_row(vtr_canvas *canvas) {
    const uint32_t row = canvas->rows_done++, height = canvas->bitmap.height;
    if (!canvas->row)
        return;
    for (uint32_t i = 0; i < 4 * canvas->width; i++)
        canvas->sums[i] += canvas->row[i];
    const uint32_t y = (uint32_t)((uint64_t)row * height / canvas->height);
    if (canvas->rows_done == first_covered(y + 1, canvas->height, height))
        average_sums(canvas, y, canvas->rows_done - first_covered(y, canvas->height, height));
}

bool vtr_canvas_adopt(vtr_canvas *canvas, vtr_bitmap whole, vtr_status *status) {
    if (VTR_MAX(whole.width, whole.height) <= VTR_MAX_IMAGE_SIDE) {
        canvas->bitmap = whole;
        return true;
    }
    const bool ok = vtr_canvas_begin(canvas, whole.width, whole.height, status);
    for (size_t y = 0; ok && y < whole.height; y++) {
        memcpy(vtr_canvas_row(canvas), whole.rgba8 + 4 * y * whole.width, 4 * (size_t)whole.width);
        vtr_canvas_end_row(canvas);
    }
    free(whole.rgba8);
    return ok;
}

void vtr_canvas_finish(vtr_canvas *canvas) {
    free(canvas->row);
    free(canvas->sums);
}

uint8_t vtr_canvas_level(const vtr_canvas *canvas, float value, uint32_t channel) {
    const float clipped = value > 0 ? VTR_MIN(value, 1.0f) : 0;
    const bool is_color = canvas->content == VTR_HOLDS_COLOR && channel < 3;
    return (uint8_t)lrintf(255 * (is_color ? vtr_srgb_from_linear(clipped) : clipped));
}

void vtr_bitmap_flip(vtr_bitmap *bitmap) {
    uint32_t *pixels = (uint32_t *)(void *)bitmap->rgba8;
    for (size_t y = 0; y < bitmap->height / 2; y++) {
        uint32_t *upper = pixels + y * bitmap->width, *lower = pixels + (bitmap->height - 1 - y) * bitmap->width;
        for (size_t x = 0; x < bitmap->width; x++) {
            const uint32_t kept = upper[x];
            upper[x] = lower[x];
            lower[x] = kept;
        }
    }
}
