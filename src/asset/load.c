#include "asset/load.h"
#include "asset/foreign.h"
#include "asset/gltf/gltf.h"
#include "asset/obj/obj.h"
#include "asset/ply/ply.h"
#include "asset/stl/stl.h"
#include "base/file.h"
#include "base/text.h"

typedef bool (*parser)(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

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

static bool is_named(const vtr_load_options *options, const char *extension) {
    return vtr_equal_ignoring_case(vtr_path_extension(options->path), extension);
}

static bool has_early_nul(vtr_bytes bytes) {
    return bytes.size > 0 && memchr(bytes.data, 0, VTR_MIN(bytes.size, (size_t)256));
}

static bool is_all_zeros(vtr_bytes bytes) {
    return bytes.data[0] == 0 && memcmp(bytes.data, bytes.data + 1, bytes.size - 1) == 0;
}

static bool parse_text(vtr_bytes bytes, vtr_bytes text, const vtr_load_options *options, vtr_model *model,
                       vtr_status *status) {
    /* The name only decides which format's complaint a broken file gets. */
    if (is_named(options, ".stl") && has_early_nul(text))
        return vtr_stl_parse_binary(bytes, options, model, status);
    const parser parse = vtr_gltf_recognise(text)       ? vtr_gltf_parse
                         : vtr_ply_recognise(text)      ? vtr_ply_parse
                         : vtr_stl_recognise_text(text) ? vtr_stl_parse_text
                         : vtr_obj_recognise(text)      ? vtr_obj_parse
                                                        : NULL;
    if (parse)
        return parse(text, options, model, status);
    if (is_named(options, ".obj") && !has_early_nul(text))
        return vtr_obj_parse(text, options, model, status);
    if (is_named(options, ".mtl"))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "is a material library; open the OBJ file that uses it");
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "not a glTF, GLB, OBJ, PLY or STL file");
}

static bool parse_any(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    if (bytes.size == 0 || is_all_zeros(bytes))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, bytes.size ? "the file holds only zeros" : "the file is empty");
    if (vtr_stl_has_binary_size(bytes))
        return vtr_stl_parse_binary(bytes, options, model, status);
    if (vtr_starts_with(bytes, "glTF"))
        return vtr_gltf_parse(bytes, options, model, status);
    if (vtr_ply_recognise(bytes))
        return vtr_ply_parse(bytes, options, model, status);
    if (!vtr_check_not_placeholder(bytes, status) || !vtr_check_not_foreign_model(bytes, status))
        return false;
    if (vtr_stl_looks_binary(bytes))
        return vtr_stl_parse_binary(bytes, options, model, status);
    vtr_utf8 decoded;
    const bool ok = vtr_utf8_decode(bytes, &decoded, status) && parse_text(bytes, decoded.text, options, model, status);
    free(decoded.storage);
    return ok;
}

bool vtr_model_load(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    relay r = {.options = options, .end = options->purpose == VITRINE_LOAD_FOR_FRAMES ? 0.15f : 0.7f};
    vtr_load_options relayed = *options;
    relayed.warnings = (vtr_warnings){options->warnings.function ? relay_warning : NULL, &r};
    relayed.on_side_file = options->on_side_file ? relay_side_file : NULL;
    relayed.on_progress = options->on_progress ? relay_progress : NULL;
    if (!parse_any(bytes, &relayed, model, status))
        return false;
    r.start = r.shown;
    r.end = 1;
    if (!vtr_model_prepare(model, &relayed, status))
        return false;
    if (options->on_progress)
        relay_progress(&r, 1);
    return true;
}
