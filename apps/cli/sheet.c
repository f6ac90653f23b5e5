/* The pictures that wait for the contact sheet. */
#include "batch.h"

bool cli_sheet_add(cli_sheet *sheet, const vitrine_picture *picture) {
    if (sheet->count == sheet->capacity) {
        vitrine_picture *grown = realloc(sheet->cells, (2 * (size_t)sheet->capacity + 1) * sizeof *grown);
        if (!grown)
            return false;
        sheet->cells = grown;
        sheet->capacity = 2 * sheet->capacity + 1;
    }
    const size_t size = (size_t)picture->width * picture->height * vitrine_content_pixel_bytes(picture->content);
    vitrine_picture copy = *picture;
    if (!(copy.pixels = malloc(size)))
        return false;
    memcpy(copy.pixels, picture->pixels, size);
    sheet->cells[sheet->count++] = copy;
    return true;
}

void cli_sheet_cut_back(cli_sheet *sheet, uint32_t count) {
    while (sheet->count > count)
        free(sheet->cells[--sheet->count].pixels);
    if (count == 0) {
        free(sheet->cells);
        *sheet = (cli_sheet){0};
    }
}

bool cli_sheet_write(cli_sheet *sheet, const cli_options *options, const char *input, vitrine_error *error) {
    char path[PATH_MAX];
    /* Each view keeps to a column. */
    const uint32_t usual_columns = options->view_count > 1 ? options->view_count : 0;
    const bool ok =
        sheet->count == 0 ||
        (cli_name_output(options->sheet, &(cli_names){.input = input}, path, error) &&
         vitrine_contact_sheet_save(sheet->cells, sheet->count, options->columns ? options->columns : usual_columns,
                                    path, error) == VITRINE_OK);
    cli_sheet_cut_back(sheet, 0);
    return ok;
}
