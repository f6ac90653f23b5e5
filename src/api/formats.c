#include "asset/formats.h"
#include "api/api.h"

static vitrine_format_kind public_kind(vtr_format_kind kind) {
    switch (kind) {
    case VTR_FORMAT_SCENE: return VITRINE_FORMAT_SCENE;
    case VTR_FORMAT_TEXTURE: return VITRINE_FORMAT_TEXTURE;
    case VTR_FORMAT_ENVIRONMENT: return VITRINE_FORMAT_ENVIRONMENT;
    default: return VITRINE_FORMAT_MODEL; /* An archive that is read is loaded as a model is. */
    }
}

static bool tell_format(const vtr_format *format, vitrine_format_info *out, vtr_status *status) {
    const vitrine_format_info info = {.kind = public_kind(format->kind),
                                      .name = format->name,
                                      .extensions = format->extensions,
                                      .media_types = format->media_types};
    return VTR_WRITE_SIZED(out, &info, vitrine_format_info, media_types);
}

static bool describe(uint32_t index, vitrine_format_info *info, vtr_status *status) {
    uint32_t count = 0;
    for (uint32_t row = 0; row < vtr_format_count; row++)
        if (vtr_format_is_read(&vtr_formats[row]) && count++ == index)
            return tell_format(&vtr_formats[row], info, status);
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "there are only %u formats", count);
}

vitrine_result vitrine_format_describe(uint32_t index, vitrine_format_info *info, vitrine_error *error) {
    VTR_API_RETURN(describe(index, info, status));
}

static bool describe_path(const char *path, vitrine_format_info *info, vtr_status *status) {
    const vtr_format *format = vtr_format_for_path(path);
    if (!format)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "%s: no format that is read has this extension", path);
    return tell_format(format, info, status);
}

vitrine_result vitrine_format_for_path(const char *path, vitrine_format_info *info, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(path) && describe_path(path, info, status));
}
