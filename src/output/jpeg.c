#include "base/file.h"
#include "output/output.h"
#include <turbojpeg.h>

enum { QUALITY = 92, LARGEST_SIDE = 65500 };

/* JPEG has no alpha. NULL when memory has run out. */
static uint8_t *over_white(const vitrine_picture *picture) {
    uint8_t *rgb = malloc(3 * vtr_picture_pixels(picture));
    const uint8_t *rgba = picture->pixels;
    for (size_t i = 0; rgb && i < vtr_picture_pixels(picture); i++, rgba += 4)
        for (size_t c = 0; c < 3; c++)
            rgb[3 * i + c] = (uint8_t)(255 - ((255 - rgba[c]) * rgba[3] + 127) / 255);
    return rgb;
}

bool vtr_jpeg_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    if (picture->width > LARGEST_SIDE || picture->height > LARGEST_SIDE)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "a JPEG has at most %d pixels a side", LARGEST_SIDE);
    tjhandle encoder = tjInitCompress();
    uint8_t *rgb = over_white(picture), *data = NULL;
    unsigned long size = 0;
    const bool ok = ((encoder && rgb) || vtr_fail_memory(status)) &&
                    (tjCompress2(encoder, rgb, (int)picture->width, 0, (int)picture->height, TJPF_RGB, &data, &size,
                                 TJSAMP_444, QUALITY, 0) == 0 ||
                     vtr_fail(status, VITRINE_ERROR_MEMORY, "cannot encode it: %s", tjGetErrorStr2(encoder))) &&
                    vtr_file_write(path, &(vtr_bytes){data, size}, 1, status);
    tjFree(data);
    if (encoder)
        tjDestroy(encoder);
    free(rgb);
    return ok;
}
