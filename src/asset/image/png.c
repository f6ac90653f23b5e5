#include "asset/image/decoders.h"
#include <spng.h>

/* These give libspng's error, if that is the cause. */
static bool read_rows(spng_ctx *decoder, vtr_canvas *canvas, int *error) {
    *error = spng_decode_image(decoder, NULL, 0, SPNG_FMT_RGBA8, SPNG_DECODE_TRNS | SPNG_DECODE_PROGRESSIVE);
    while (!*error && canvas->rows_done < canvas->height) {
        *error = spng_decode_row(decoder, vtr_canvas_row(canvas), 4 * (size_t)canvas->width);
        vtr_canvas_end_row(canvas);
    }
    if (*error == SPNG_EOI)
        *error = 0;
    return !*error;
}

static bool read_interlaced(spng_ctx *decoder, vtr_bitmap whole, vtr_canvas *canvas, int *error, vtr_status *status) {
    const size_t size = (size_t)whole.width * whole.height * 4;
    if (!(whole.rgba8 = VTR_NEW(uint8_t, size)))
        return vtr_fail_memory(status);
    *error = spng_decode_image(decoder, whole.rgba8, size, SPNG_FMT_RGBA8, SPNG_DECODE_TRNS);
    if (!*error)
        return vtr_canvas_adopt(canvas, whole, status);
    free(whole.rgba8);
    return false;
}

bool vtr_png_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    spng_ctx *decoder = spng_ctx_new(0);
    if (!decoder)
        return vtr_fail_memory(status);
    struct spng_ihdr header = {0};
    int error = spng_set_png_buffer(decoder, bytes.data, bytes.size);
    error = error ? error : spng_get_ihdr(decoder, &header);
    bool ok = !error;
    if (ok && header.interlace_method)
        ok = vtr_image_check_whole_size(header.width, header.height, status) &&
             read_interlaced(decoder, (vtr_bitmap){header.width, header.height, NULL}, canvas, &error, status);
    else if (ok)
        ok = vtr_canvas_begin(canvas, header.width, header.height, status) && read_rows(decoder, canvas, &error);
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
