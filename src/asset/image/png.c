#include "asset/image/decoders.h"
#include <spng.h>

bool vtr_png_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    spng_ctx *decoder = spng_ctx_new(0);
    if (!decoder)
        return vtr_fail_memory(status);
    struct spng_ihdr header = {0};
    int error = spng_set_png_buffer(decoder, bytes.data, bytes.size);
    error = error ? error : spng_get_ihdr(decoder, &header);
    bool ok = !error && vtr_bitmap_allocate(bitmap, header.width, header.height, status);
    if (ok)
        error = spng_decode_image(decoder, bitmap->rgba8, (size_t)header.width * header.height * 4, SPNG_FMT_RGBA8,
                                  SPNG_DECODE_TRNS);
    spng_ctx_free(decoder);
    if (error)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "broken PNG: %s",
                        error == SPNG_IO_EOF ? "it is cut short" : spng_strerror(error));
    return ok;
}

void vtr_png_measure(vtr_bytes bytes, int *width, int *height) {
    spng_ctx *decoder = spng_ctx_new(0);
    struct spng_ihdr header;
    if (decoder && !spng_set_png_buffer(decoder, bytes.data, bytes.size) && !spng_get_ihdr(decoder, &header)) {
        *width = (int)header.width;
        *height = (int)header.height;
    }
    spng_ctx_free(decoder);
}
