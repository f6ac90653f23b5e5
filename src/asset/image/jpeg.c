#include "asset/image/decoders.h"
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

/* Cameras and editors leave stray bytes that earn a warning and harm no pixel. */
static bool check(tjhandle decoder, int error, vtr_status *status) {
    if (!error)
        return true;
    const char *cause = tjGetErrorStr2(decoder);
    if (strstr(cause, "remature end"))
        return vtr_fail_image_cut_short(status);
    return tjGetErrorCode(decoder) == TJERR_WARNING || vtr_fail(status, VITRINE_ERROR_FORMAT, "broken JPEG: %s", cause);
}

bool vtr_jpeg_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    tjhandle decoder = tjInitDecompress();
    if (!decoder)
        return vtr_fail_memory(status);
    int width = 0, height = 0, subsampling = 0, space = 0;
    const int error = tjDecompressHeader3(decoder, bytes.data, bytes.size, &width, &height, &subsampling, &space);
    const bool has_inks = space == TJCS_CMYK || space == TJCS_YCCK;
    /* An unusual subsampling has no name in this interface, but decodes all the same. */
    const bool ok = ((width > 0 && height > 0) || check(decoder, error, status)) &&
                    vtr_bitmap_allocate(bitmap, (uint32_t)width, (uint32_t)height, status) &&
                    check(decoder,
                          tjDecompress2(decoder, bytes.data, bytes.size, bitmap->rgba8, width, 0, height,
                                        has_inks ? TJPF_CMYK : TJPF_RGBA, TJFLAG_LIMITSCANS),
                          status);
    if (ok && has_inks)
        inks_to_light(bitmap);
    tjDestroy(decoder);
    return ok;
}
