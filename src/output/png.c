#include "base/file.h"
#include "output/output.h"
#include <spng.h>

bool vtr_png_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    spng_ctx *encoder = spng_ctx_new(SPNG_CTX_ENCODER);
    if (!encoder)
        return vtr_fail_memory(status);
    struct spng_ihdr header = {.width = picture->width,
                               .height = picture->height,
                               .bit_depth = 8,
                               .color_type = SPNG_COLOR_TYPE_TRUECOLOR_ALPHA};
    spng_set_option(encoder, SPNG_ENCODE_TO_BUFFER, 1);
    /* The defaults take longer than drawing the picture does. */
    spng_set_option(encoder, SPNG_IMG_COMPRESSION_LEVEL, 2);
    spng_set_option(encoder, SPNG_FILTER_CHOICE, SPNG_FILTER_CHOICE_UP);
    int error = spng_set_ihdr(encoder, &header);
    error = error ? error
                  : spng_encode_image(encoder, picture->pixels, (size_t)picture->width * picture->height * 4,
                                      SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
    vtr_bytes bytes = {0};
    if (!error)
        bytes.data = spng_get_png_buffer(encoder, &bytes.size, &error);
    spng_ctx_free(encoder);
    const bool ok = error ? vtr_fail(status, VITRINE_ERROR_MEMORY, "cannot encode it: %s", spng_strerror(error))
                          : vtr_file_write(path, &bytes, 1, status);
    vtr_bytes_free(&bytes);
    return ok;
}
