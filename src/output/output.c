#include "output/output.h"
#include "base/file.h"
#include "base/text.h"

typedef struct {
    const char *extension;
    vitrine_content content;
    bool (*save)(const vitrine_picture *picture, const char *path, vtr_status *status);
} format;

static const format formats[] = {{".png", VITRINE_CONTENT_COLOR, vtr_png_save},
                                 {".npy", VITRINE_CONTENT_RADIANCE, vtr_npy_save}};

size_t vtr_content_pixel_bytes(uint32_t content) {
    return content == VITRINE_CONTENT_COLOR ? 4 : content == VITRINE_CONTENT_RADIANCE ? 4 * sizeof(float) : 0;
}

static const format *format_of(const char *path, vtr_status *status) {
    for (uint32_t i = 0; i < VTR_COUNT(formats); i++)
        if (vtr_equal_ignoring_case(vtr_path_extension(path), formats[i].extension))
            return &formats[i];
    vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "%s: a picture's name must end in .png or .npy", path);
    return NULL;
}

bool vtr_content_for_path(const char *path, uint32_t *content, vtr_status *status) {
    const format *found = format_of(path, status);
    if (found)
        *content = found->content;
    return found;
}

bool vtr_picture_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    const format *found = format_of(path, status);
    if (found && found->content != picture->content)
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s: this format cannot hold the picture's content", path);
    return found && (found->save(picture, path, status) || vtr_fail_in(status, "%s", path));
}
