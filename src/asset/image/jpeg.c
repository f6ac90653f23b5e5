#include "asset/image/decoders.h"
#include <turbojpeg.h>

bool vtr_jpeg_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    tjhandle decoder = tjInitDecompress();
    if (!decoder)
        return vtr_fail_memory(status);
    int width = 0, height = 0, subsampling = 0, color_space = 0;
    int error = tjDecompressHeader3(decoder, bytes.data, bytes.size, &width, &height, &subsampling, &color_space);
    bool ok = !error && vtr_bitmap_allocate(bitmap, (uint32_t)width, (uint32_t)height, status);
    if (ok)
        error = tjDecompress2(decoder, bytes.data, bytes.size, bitmap->rgba8, width, 0, height, TJPF_RGBA,
                              TJFLAG_LIMITSCANS);
    if (error)
        ok = vtr_fail(status, VITRINE_ERROR_FORMAT, "broken JPEG: %s", tjGetErrorStr2(decoder));
    tjDestroy(decoder);
    return ok;
}
