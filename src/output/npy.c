/* NumPy's format, version 1.0: a padded Python dictionary, then the array. */
#include "base/file.h"
#include "output/output.h"
#include <stdio.h>

enum { HEADER_BYTES = 128, PREFIX_BYTES = 10 };

bool vtr_npy_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    static const char *const last_axis[] = {[1] = "", ", 2", ", 3", ", 4"};
    char dictionary[HEADER_BYTES], header[HEADER_BYTES + 1] = "\x93NUMPY\x01";
    header[PREFIX_BYTES - 2] = HEADER_BYTES - PREFIX_BYTES;
    snprintf(dictionary, sizeof dictionary, "{'descr': '<%c4', 'fortran_order': False, 'shape': (%u, %u%s), }",
             picture->content == VITRINE_CONTENT_ID ? 'u' : 'f', picture->height, picture->width,
             last_axis[vtr_content_channels(picture->content)]);
    snprintf(header + PREFIX_BYTES, sizeof header - PREFIX_BYTES, "%-117.117s\n", dictionary);
    const vtr_bytes parts[] = {
        {(const uint8_t *)header, HEADER_BYTES},
        {picture->pixels, vtr_picture_pixels(picture) * vtr_content_pixel_bytes(picture->content)}};
    return vtr_file_write(path, parts, VTR_COUNT(parts), status);
}
