/* Contact sheets. */
#include "output/output.h"
#include <math.h>

enum { LONGEST_SIDE = 1 << 20 };

static void fill_cell(const vitrine_picture *sheet, uint32_t left, uint32_t top, const vitrine_picture *picture,
                      bool is_left_over) {
    const size_t row_bytes = 4 * (size_t)picture->width;
    const uint8_t *from = picture->pixels, *last_pixel = from + 4 * (vtr_picture_pixels(picture) - 1);
    for (size_t y = 0; y < picture->height; y++) {
        uint8_t *row = (uint8_t *)sheet->pixels + 4 * ((top + y) * sheet->width + left);
        if (!is_left_over)
            memcpy(row, from + y * row_bytes, row_bytes);
        for (size_t at = 0; is_left_over && at < row_bytes; at += 4)
            memcpy(row + at, last_pixel, 4);
    }
}

bool vtr_contact_sheet_save(const vitrine_picture *pictures, uint32_t count, uint32_t columns, const char *path,
                            vtr_status *status) {
    columns = columns ? VTR_MIN(columns, count) : (uint32_t)ceil(sqrt(count));
    const uint32_t width = pictures->width, height = pictures->height, rows = vtr_divide_up(count, columns);
    if (columns > LONGEST_SIDE / width || rows > LONGEST_SIDE / height)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "%s: a contact sheet may have at most %d pixels a side",
                        path, LONGEST_SIDE);
    vitrine_picture sheet = {.content = VITRINE_CONTENT_COLOR, .width = columns * width, .height = rows * height};
    if (!(sheet.pixels = calloc(vtr_picture_pixels(&sheet), 4)))
        return vtr_fail_memory(status);
    for (uint32_t row = 0; row < rows; row++) {
        for (uint32_t column = 0; column < columns; column++) {
            const size_t cell = (size_t)row * columns + column;
            fill_cell(&sheet, column * width, row * height, &pictures[VTR_MIN(cell, count - 1)], cell >= count);
        }
    }
    const bool ok = vtr_picture_save(&sheet, path, status);
    free(sheet.pixels);
    return ok;
}
