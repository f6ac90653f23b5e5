/* NumPy's format, version 1.0: a padded Python dictionary, then the array. */
#include "base/file.h"
#include "output/output.h"
#include <stdio.h>

enum { HEADER_BYTES = 128, PREFIX_BYTES = 10 };

bool vtr_npy_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    char dictionary[HEADER_BYTES], header[HEADER_BYTES + 1] = "\x93NUMPY\x01";
    header[PREFIX_BYTES - 2] = HEADER_BYTES - PREFIX_BYTES;
    snprintf(dictionary, sizeof dictionary, "{'descr': '<f4', 'fortran_order': False, 'shape': (%u, %u, 4), }",
             picture->height, picture->width);
    snprintf(header + PREFIX_BYTES, sizeof header - PREFIX_BYTES, "%-117.117s\n", dictionary);
    const vtr_bytes parts[] = {
        {(const uint8_t *)header, HEADER_BYTES},
        {picture->pixels, (size_t)picture->width * picture->height * vtr_content_pixel_bytes(picture->content)}};
    return vtr_file_write(path, parts, VTR_COUNT(parts), status);
}
