/* Lossless, so that colours come out exactly. */
#include "base/file.h"
#include "output/output.h"
#include <webp/encode.h>

enum { EFFORT = 1 };

bool vtr_webp_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    if (picture->width > WEBP_MAX_DIMENSION || picture->height > WEBP_MAX_DIMENSION)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "a WebP has at most %d pixels a side", WEBP_MAX_DIMENSION);
    WebPConfig config;
    WebPPicture source;
    WebPMemoryWriter file;
    if (!WebPConfigInit(&config) || !WebPConfigLosslessPreset(&config, EFFORT) || !WebPPictureInit(&source))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "libwebp is not the version that Vitrine was built with");
    WebPMemoryWriterInit(&file);
    config.exact = source.use_argb = 1;
    source.width = (int)picture->width;
    source.height = (int)picture->height;
    source.writer = WebPMemoryWrite;
    source.custom_ptr = &file;
    const bool encoded =
        WebPPictureImportRGBA(&source, picture->pixels, 4 * source.width) && WebPEncode(&config, &source);
    const bool ok =
        encoded ? vtr_file_write(path, &(vtr_bytes){file.mem, file.size}, 1, status) : vtr_fail_memory(status);
    WebPPictureFree(&source);
    WebPMemoryWriterClear(&file);
    return ok;
}
