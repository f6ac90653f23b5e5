#include "asset/image/decoders.h"
#include "asset/limits.h"
#include <turbojpeg.h>

/* Adobe's programs, the only common source of CMYK, store each ink inverted. */
static void inks_to_light(vtr_bitmap *bitmap) {
    uint8_t *texel = bitmap->rgba8;
    for (size_t left = (size_t)bitmap->width * bitmap->height; left > 0; left--, texel += 4) {
        for (int channel = 0; channel < 3; channel++)
            texel[channel] = (uint8_t)((texel[channel] * texel[3] + 127) / 255);
        texel[3] = 255;
    }
}

/* True if the marker that ends the image follows the one that starts its last scan. */
static bool has_end(vtr_bytes bytes) {
    for (size_t at = bytes.size - 1; at > 0; at--)
        if (bytes.data[at - 1] == 0xff && (bytes.data[at] == 0xd9 || bytes.data[at] == 0xda))
            return bytes.data[at] == 0xd9;
    return false;
}

static bool fail(tjhandle decoder, vtr_bytes bytes, vtr_status *status) {
    return has_end(bytes) ? vtr_fail(status, VITRINE_ERROR_FORMAT, "broken JPEG: %s", tjGetErrorStr2(decoder))
                          : vtr_fail_image_cut_short(status);
}

static bool decode(tjhandle decoder, vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    int width = 0, height = 0, subsampling = 0, space = 0;
    /* Its result is no guide: a subsampling that this interface has no name for decodes all the same. */
    tjDecompressHeader3(decoder, bytes.data, bytes.size, &width, &height, &subsampling, &space);
    if (width <= 0 || height <= 0)
        return fail(decoder, bytes, status);
    if (!vtr_image_check_size((uint32_t)width, (uint32_t)height, status))
        return false;
    /* The library scales down by itself, and then skips the finer coefficients. */
    while (VTR_MAX(width, height) > VTR_MAX_IMAGE_SIDE) {
        width = (width + 1) / 2;
        height = (height + 1) / 2;
    }
    if (!vtr_bitmap_allocate(bitmap, (uint32_t)width, (uint32_t)height, status))
        return false;
    const bool has_inks = space == TJCS_CMYK || space == TJCS_YCCK;
    const int error = tjDecompress2(decoder, bytes.data, bytes.size, bitmap->rgba8, width, 0, height,
                                    has_inks ? TJPF_CMYK : TJPF_RGBA, TJFLAG_LIMITSCANS);
    /* Cameras and editors leave stray bytes that earn a warning and harm no pixel. */
    const bool reached_last_pixel = bitmap->rgba8[(size_t)bitmap->width * bitmap->height * 4 - 1] != 0;
    if (error && !(reached_last_pixel && has_end(bytes)))
        return fail(decoder, bytes, status);
    if (has_inks)
        inks_to_light(bitmap);
    return true;
}

bool vtr_jpeg_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    tjhandle decoder = tjInitDecompress();
    if (!decoder)
        return vtr_fail_memory(status);
    const bool ok = decode(decoder, bytes, &canvas->bitmap, status);
    tjDestroy(decoder);
    return ok;
}

void vtr_jpeg_measure(vtr_bytes bytes, int *width, int *height) {
    tjhandle decoder = tjInitDecompress();
    if (!decoder)
        return;
    tjDecompressHeader3(decoder, bytes.data, bytes.size, width, height, &(int){0}, &(int){0});
    tjDestroy(decoder);
}
