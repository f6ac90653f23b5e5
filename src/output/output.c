#include "output/output.h"
#include "base/file.h"
#include "base/text.h"

typedef struct {
    const char *extension;
    vitrine_content content;
    bool holds_data;
    bool (*save)(const vitrine_picture *picture, const char *path, vtr_status *status);
} format;

static const format formats[] = {
    {".png", VITRINE_CONTENT_COLOR, true, vtr_png_save},    {".jpg", VITRINE_CONTENT_COLOR, false, vtr_jpeg_save},
    {".jpeg", VITRINE_CONTENT_COLOR, false, vtr_jpeg_save}, {".webp", VITRINE_CONTENT_COLOR, false, vtr_webp_save},
    {".exr", VITRINE_CONTENT_RADIANCE, true, vtr_exr_save}, {".npy", VITRINE_CONTENT_RADIANCE, true, vtr_npy_save}};

uint32_t vtr_content_channels(uint32_t content) {
    static const uint32_t channels[] = {
        [VITRINE_CONTENT_COLOR] = 4,  [VITRINE_CONTENT_RADIANCE] = 4, [VITRINE_CONTENT_DEPTH] = 1,
        [VITRINE_CONTENT_NORMAL] = 3, [VITRINE_CONTENT_ALBEDO] = 3,   [VITRINE_CONTENT_ID] = 1,
        [VITRINE_CONTENT_MOTION] = 2, [VITRINE_CONTENT_INSTANCE] = 1, [VITRINE_CONTENT_CLASS] = 1};
    return content < VTR_COUNT(channels) ? channels[content] : 0;
}

size_t vtr_content_pixel_bytes(uint32_t content) {
    return vtr_content_channels(content) * (content == VITRINE_CONTENT_COLOR ? 1 : sizeof(float));
}

static const format *format_of(const char *path, vtr_status *status) {
    for (uint32_t i = 0; i < VTR_COUNT(formats); i++)
        if (vtr_equal_ignoring_case(vtr_path_extension(path), formats[i].extension))
            return &formats[i];
    vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "%s: a picture's name must end in .png, .jpg, .webp, .exr or .npy",
                   path);
    return NULL;
}

bool vtr_content_for_path(const char *path, uint32_t *content, vtr_status *status) {
    const format *found = format_of(path, status);
    /* Asked before drawing, so that no time is spent on a picture that cannot be saved. */
    if (found && found->save == vtr_exr_save && !vtr_exr_check_built(status))
        return vtr_fail_in(status, "%s", path);
    if (found)
        *content = found->content;
    return found;
}

bool vtr_picture_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    const format *found = format_of(path, status);
    if (found && (picture->content >= VITRINE_CONTENT_DEPTH ? !found->holds_data : found->content != picture->content))
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s: this format cannot hold the picture's content", path);
    /* Instances and classes are stored as ids are. */
    vitrine_picture stored = *picture;
    if (stored.content == VITRINE_CONTENT_INSTANCE || stored.content == VITRINE_CONTENT_CLASS)
        stored.content = VITRINE_CONTENT_ID;
    return found && (found->save(&stored, path, status) || vtr_fail_in(status, "%s", path));
}
