/* TIFF through libtiff, which is opened only when a file needs it, since it brings eight more libraries. */
#include "asset/image/decoders.h"
#include "asset/image/texels.h"
#include "asset/limits.h"
#include "base/library.h"
#include <tiffio.h>

#define LIBRARY_NAME "libtiff.so.6"
/* clang-format off */
#define FUNCTIONS(X)                                                                                                   \
    X(TIFFOpenOptionsAlloc) X(TIFFOpenOptionsFree) X(TIFFOpenOptionsSetMaxSingleMemAlloc)                              \
    X(TIFFOpenOptionsSetErrorHandlerExtR) X(TIFFOpenOptionsSetWarningHandlerExtR) X(TIFFClientOpenExt) X(TIFFClose)    \
    X(TIFFGetFieldDefaulted) X(TIFFIsTiled) X(TIFFScanlineSize64) X(TIFFReadScanline) X(TIFFRGBAImageBegin)            \
    X(TIFFRGBAImageGet) X(TIFFRGBAImageEnd)
/* clang-format on */

typedef struct {
#define DECLARE(name) __typeof__(name) *(name);
    FUNCTIONS(DECLARE)
    TIFF *file;
    vtr_bytes bytes;
    uint64_t position;
    uint32_t width, height;
    bool ran_out;
    char complaint[1024]; /* The size that TIFFRGBAImageBegin writes to. */
} reader;

static bool load_library(reader *r) {
    void *library = vtr_library_open(LIBRARY_NAME);
    bool ok = true;
#define LOAD(name) ok = ok && (r->name = (__typeof__(name) *)vtr_library_symbol(library, #name));
    FUNCTIONS(LOAD)
    return ok;
}

static tmsize_t read_bytes(thandle_t user, void *out, tmsize_t wanted) {
    reader *r = user;
    const size_t left = r->position < r->bytes.size ? r->bytes.size - r->position : 0;
    const size_t size = VTR_MIN(left, (size_t)wanted);
    r->ran_out |= size < (size_t)wanted;
    if (size > 0)
        memcpy(out, r->bytes.data + r->position, size);
    r->position += size;
    return (tmsize_t)size;
}

static toff_t seek(thandle_t user, toff_t offset, int whence) {
    reader *r = user;
    return r->position = offset + (whence == SEEK_CUR ? r->position : whence == SEEK_END ? r->bytes.size : 0);
}

static toff_t size_of(thandle_t user) {
    return ((const reader *)user)->bytes.size;
}

static int close_nothing(thandle_t user) {
    (void)user;
    return 0;
}

/* With no reader it drops the message. */
static int note_complaint(TIFF *file, void *user, const char *module, const char *format, va_list arguments) {
    (void)file, (void)module;
    reader *r = user;
    if (r && !r->complaint[0])
        vsnprintf(r->complaint, sizeof r->complaint, format, arguments);
    return 1;
}

static bool fail(const reader *r, vtr_status *status) {
    return r->ran_out ? vtr_fail_image_cut_short(status)
                      : vtr_fail(status, VITRINE_ERROR_FORMAT, "the TIFF cannot be read: %s", r->complaint);
}

static bool open_file(reader *r, vtr_status *status) {
    if (!load_library(r))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "reading TIFF needs " LIBRARY_NAME "; install libtiff6");
    TIFFOpenOptions *options = r->TIFFOpenOptionsAlloc();
    if (!options)
        return vtr_fail_memory(status);
    r->TIFFOpenOptionsSetMaxSingleMemAlloc(options, VTR_MAX_INFLATED_BYTES);
    r->TIFFOpenOptionsSetErrorHandlerExtR(options, note_complaint, r);
    r->TIFFOpenOptionsSetWarningHandlerExtR(options, note_complaint, NULL);
    /* The file is opened to be read, so the second function is never asked to write. */
    r->file = r->TIFFClientOpenExt("the image", "r", r, read_bytes, read_bytes, seek, close_nothing, size_of, NULL,
                                   NULL, options);
    r->TIFFOpenOptionsFree(options);
    if (!r->file)
        return fail(r, status);
    r->TIFFGetFieldDefaulted(r->file, TIFFTAG_IMAGEWIDTH, &r->width);
    r->TIFFGetFieldDefaulted(r->file, TIFFTAG_IMAGELENGTH, &r->height);
    r->complaint[0] = '\0';
    return true;
}

static uint16_t short_tag(const reader *r, uint32_t tag) {
    uint16_t value = 0;
    r->TIFFGetFieldDefaulted(r->file, tag, &value);
    return value;
}

/* Plain rows of grey or RGB, else none. libtiff's own conversion refuses floats, and multiplies colours by alpha. */
static vtr_texel_format plain_format(const reader *r) {
    const uint32_t photometric = short_tag(r, TIFFTAG_PHOTOMETRIC), bits = short_tag(r, TIFFTAG_BITSPERSAMPLE);
    const uint32_t samples = short_tag(r, TIFFTAG_SAMPLESPERPIXEL), colors = photometric == PHOTOMETRIC_RGB ? 3 : 1;
    vtr_texel_format format = {.channels = VTR_MIN(samples, colors + 1)};
    if (short_tag(r, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP)
        format.type = bits == 16 ? VTR_HALF : bits == 32 ? VTR_FLOAT : 0;
    else
        format.type = bits == 8 ? VTR_UNORM8 : bits == 16 ? VTR_UNORM16 : 0;
    if (!format.type || samples < colors || r->TIFFIsTiled(r->file) ||
        (photometric != PHOTOMETRIC_RGB && photometric != PHOTOMETRIC_MINISBLACK) ||
        r->TIFFScanlineSize64(r->file) != (uint64_t)r->width * samples * bits / 8 || samples > 8)
        return (vtr_texel_format){0};
    format.size = samples * bits / 8;
    strcpy(format.swizzle, colors == 3 ? "rgba" : "rrrg");
    if (samples == colors)
        format.swizzle[3] = '1';
    return format;
}

static bool read_plain_rows(reader *r, const vtr_texel_format *format, vtr_canvas *canvas, vtr_status *status) {
    uint8_t *row = VTR_NEW(uint8_t, vtr_texels_size(format, r->width, 1));
    bool ok = row || vtr_fail_memory(status);
    for (uint32_t y = 0; ok && y < r->height; y++) {
        ok = r->TIFFReadScanline(r->file, row, y, 0) > 0 || fail(r, status);
        if (ok)
            vtr_texels_add_row(format, row, canvas);
    }
    free(row);
    return ok;
}

static bool read_converted_rows(reader *r, vtr_canvas *canvas, vtr_status *status) {
    TIFFRGBAImage image;
    if (!r->TIFFRGBAImageBegin(&image, r->file, 1, r->complaint))
        return fail(r, status);
    image.req_orientation = image.orientation;
    /* A whole number of strips or tiles, as they are usually sized, so that none is decoded twice. */
    const uint32_t band_rows = VTR_MIN(r->height, 2048u);
    uint32_t *band = VTR_NEW(uint32_t, (size_t)band_rows * r->width);
    bool ok = band || vtr_fail_memory(status);
    while (ok && canvas->rows_done < r->height) {
        const uint32_t rows = VTR_MIN(band_rows, r->height - canvas->rows_done);
        image.row_offset = (int)canvas->rows_done;
        ok = r->TIFFRGBAImageGet(&image, band, r->width, rows) || fail(r, status);
        for (size_t y = 0; ok && y < rows; y++) {
            memcpy(vtr_canvas_row(canvas), band + y * r->width, r->width * sizeof *band);
            vtr_canvas_end_row(canvas);
        }
    }
    free(band);
    r->TIFFRGBAImageEnd(&image);
    return ok;
}

static void divide_by_alpha(vtr_bitmap *bitmap) {
    uint8_t *texel = bitmap->rgba8;
    for (size_t left = (size_t)bitmap->width * bitmap->height; left > 0; left--, texel += 4)
        for (int c = 0; c < 3 && texel[3] > 0 && texel[3] < 255; c++)
            texel[c] = (uint8_t)VTR_MIN((texel[c] * 255 + texel[3] / 2) / texel[3], 255);
}

static bool has_associated_alpha(const reader *r) {
    uint16_t count = 0;
    const uint16_t *kinds = NULL;
    r->TIFFGetFieldDefaulted(r->file, TIFFTAG_EXTRASAMPLES, &count, &kinds);
    return count > 0 && kinds[0] == EXTRASAMPLE_ASSOCALPHA;
}

static bool read_pixels(reader *r, vtr_canvas *canvas, vtr_status *status) {
    const vtr_texel_format format = plain_format(r);
    if (!vtr_canvas_begin(canvas, r->width, r->height, status) ||
        !(format.size ? read_plain_rows(r, &format, canvas, status) : read_converted_rows(r, canvas, status)))
        return false;
    if (!format.size || has_associated_alpha(r))
        divide_by_alpha(&canvas->bitmap);
    if (short_tag(r, TIFFTAG_ORIENTATION) == ORIENTATION_BOTLEFT)
        vtr_bitmap_flip(&canvas->bitmap);
    return true;
}

bool vtr_tiff_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    reader r = {.bytes = bytes};
    if (!open_file(&r, status))
        return false;
    const bool ok = read_pixels(&r, canvas, status);
    r.TIFFClose(r.file);
    return ok;
}

void vtr_tiff_measure(vtr_bytes bytes, int *width, int *height) {
    reader r = {.bytes = bytes};
    if (!open_file(&r, &(vtr_status){0}))
        return;
    *width = (int)r.width;
    *height = (int)r.height;
    r.TIFFClose(r.file);
}
