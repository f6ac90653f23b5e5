#include "asset/load.h"
#include "asset/formats.h"
#include "base/text.h"

/* Parsing and preparing each count from 0 to 1; the caller sees one figure that never falls. */
typedef struct {
    const vtr_load_options *options;
    float start, end, shown;
} relay;

static void relay_warning(void *user, const char *message) {
    const vtr_warnings *warnings = &((const relay *)user)->options->warnings;
    warnings->function(warnings->user, message);
}

static void relay_side_file(void *user, const char *path) {
    const relay *r = user;
    r->options->on_side_file(r->options->warnings.user, path);
}

static void relay_progress(void *user, float fraction) {
    relay *r = user;
    const float whole = fraction < 1 ? r->start + (r->end - r->start) * fraction : r->end;
    if (whole > r->shown)
        r->options->on_progress(r->options->warnings.user, r->shown = whole);
}

static bool is_all_zeros(vtr_bytes bytes) {
    return bytes.data[0] == 0 && memcmp(bytes.data, bytes.data + 1, bytes.size - 1) == 0;
}

static bool refuse(const vtr_format *format, vtr_status *status) {
    if (!format)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "not a %s file", vtr_format_names(VTR_FORMAT_MODEL).text);
    if (format->kind & VTR_FORMAT_ANY_IMAGE)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "is an image, not a model");
    return vtr_format_refuse(format, status);
}

static bool parse_decoded(vtr_bytes bytes, vtr_bytes text, const char *name, const vtr_load_options *options,
                          vtr_model *model, vtr_status *status) {
    const vtr_format *format = vtr_format_find(VTR_FORMAT_MODEL, VTR_BY_NAME_IF_BINARY, text, name);
    if (format)
        return format->parse ? format->parse(bytes, options, model, status) : refuse(format, status);
    for (vtr_evidence evidence = VTR_BY_TEXT_SIGNATURE; !format && evidence <= VTR_BY_NAME_IF_TEXT; evidence++)
        format = vtr_format_find(VTR_FORMAT_MODEL, evidence, text, name);
    return format && format->parse_text ? format->parse_text(text, options, model, status) : refuse(format, status);
}

bool vtr_model_parse(vtr_bytes bytes, const char *name, const vtr_load_options *options, vtr_model *model,
                     vtr_status *status) {
    if (bytes.size == 0 || is_all_zeros(bytes))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, bytes.size ? "the file holds only zeros" : "the file is empty");
    const vtr_format *format = vtr_format_find(VTR_FORMAT_ANY, VTR_BY_STRUCTURE, bytes, NULL);
    if (!format)
        format = vtr_format_find(VTR_FORMAT_ANY, VTR_BY_SIGNATURE, bytes, NULL);
    if (!(format && format->parse) && !vtr_check_not_placeholder(bytes, status))
        return false;
    if (!format)
        format = vtr_format_find(VTR_FORMAT_MODEL, VTR_BY_RESEMBLANCE, bytes, NULL);
    if (format)
        return format->parse ? format->parse(bytes, options, model, status) : refuse(format, status);
    vtr_utf8 decoded;
    const bool ok =
        vtr_utf8_decode(bytes, &decoded, status) && parse_decoded(bytes, decoded.text, name, options, model, status);
    free(decoded.storage);
    return ok;
}

bool vtr_model_load(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    relay r = {.options = options, .end = options->purpose == VITRINE_LOAD_FOR_FRAMES ? 0.15f : 0.7f};
    vtr_load_options relayed = *options;
    relayed.warnings = (vtr_warnings){options->warnings.function ? relay_warning : NULL, &r};
    relayed.on_side_file = options->on_side_file ? relay_side_file : NULL;
    relayed.on_progress = options->on_progress ? relay_progress : NULL;
    if (!vtr_model_parse(bytes, options->path, &relayed, model, status))
        return false;
    if (!vtr_model_restyle(model, &options->restyling, options->path, &options->warnings, status))
        return false;
    r.start = r.shown;
    r.end = 1;
    if (!vtr_model_prepare(model, &relayed, status))
        return false;
    if (options->on_progress)
        relay_progress(&r, 1);
    return true;
}
