/* Running a helper, and turning however it ends into one message. */
#include "asset/import/import.h"
#include "asset/polygons/scan.h"
#include "base/process.h"
#include <stdio.h>

#define SEARCH_VARIABLE "VITRINE_IMPORT_PATH"

/* As in apps/import/import.h; the last is the dynamic loader's. */
enum { STATUS_REFUSED = 1, STATUS_OUT_OF_MEMORY = 3, STATUS_LIBRARY_MISSING = 127 };

typedef struct {
    const char *program, *library, *development_package;
} helper;

static const helper mesh_helper = {"vitrine-import-mesh", "assimp", "libassimp-dev"};
static const helper cad_helper = {"vitrine-import-cad", "Open CASCADE", "libocct-data-exchange-dev"};

bool vtr_mesh_importer_is_installed(void) {
    char path[VTR_PATH_MAX];
    return vtr_program_find(mesh_helper.program, SEARCH_VARIABLE, path);
}

bool vtr_cad_importer_is_installed(void) {
    char path[VTR_PATH_MAX];
    return vtr_program_find(cad_helper.program, SEARCH_VARIABLE, path);
}

/* Passes on the lines that are warnings, if there is anyone to take them, and returns the last of the others. */
static vtr_scan sort_messages(const char *messages, const vtr_load_options *options) {
    static const char warning[] = "warning: ";
    vtr_scan rest = {messages, messages + strlen(messages)}, last = {messages, messages};
    while (vtr_scan_next(&rest)) {
        const vtr_scan line = vtr_scan_line(&rest);
        if (strncmp(line.at, warning, strlen(warning)) != 0)
            last = line;
        else if (options)
            vtr_warn(&options->warnings, "%s: %.*s", options->path, (int)(vtr_scan_size(line) - strlen(warning)),
                     line.at + strlen(warning));
    }
    return last;
}

static bool check_outcome(const helper *h, const char *format, const vtr_process_outcome *outcome,
                          const vtr_load_options *options, vtr_status *status) {
    const vtr_scan said = sort_messages(outcome->messages, NULL);
    const int length = (int)vtr_scan_size(said);
    if (outcome->timed_out)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "reading it as %s took over %u s, the limit that load.import_seconds sets", format,
                        options->import_seconds);
    if (outcome->exit_status == STATUS_OUT_OF_MEMORY)
        return vtr_fail(status, VITRINE_ERROR_MEMORY,
                        "reading it as %s needs over %u MiB, the limit that load.import_mib sets; it may be damaged",
                        format, options->import_mib);
    if (outcome->exit_status == STATUS_LIBRARY_MISSING)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "reading %s needs %s to be installed: %.*s", format,
                        h->library, length, said.at);
    if (outcome->signal_number)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "%s crashed on it (signal %d); the %s file may be damaged",
                        h->library, outcome->signal_number, format);
    if (outcome->exit_status <= 0 && outcome->output.size > 0)
        return true;
    if (outcome->exit_status <= STATUS_REFUSED && length > 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "%s: %.*s", format, length, said.at);
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "%s gave no model for this %s file (status %d)", h->program, format,
                    outcome->exit_status);
}

/* `up` is for formats that do not say which axis is. */
static bool import(const helper *h, const char *format, vtr_up_axis up, vtr_bytes bytes,
                   const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    static const char *const axes[] = {[VTR_UP_Y] = "y",        [VTR_UP_Z] = "z",        [VTR_UP_X] = "x",
                                       [VTR_UP_MINUS_Y] = "-y", [VTR_UP_MINUS_Z] = "-z", [VTR_UP_MINUS_X] = "-x"};
    char path[VTR_PATH_MAX], mebibytes[16], threads[16];
    if (options->import_seconds == 0)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "%s files are not read while load.import_seconds is 0",
                        format);
    if (!vtr_program_find(h->program, SEARCH_VARIABLE, path))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "reading %s needs the program %s: install the package vitrine-import, or install %s and build "
                        "Vitrine again",
                        format, h->program, h->development_package);
    snprintf(mebibytes, sizeof mebibytes, "%u", options->import_mib);
    snprintf(threads, sizeof threads, "%u", options->thread_limit);
    const char *const words[] = {path, format, axes[up], mebibytes, threads, NULL};
    vtr_process_outcome outcome;
    const bool ok =
        (vtr_process_run(words, bytes, options->import_seconds, &outcome, status) || vtr_fail_in(status, "%s", path)) &&
        check_outcome(h, format, &outcome, options, status) &&
        (vtr_import_read_glb(outcome.output, options, model, status) || vtr_fail_in(status, "%s as glTF", format));
    if (ok)
        sort_messages(outcome.messages, options);
    vtr_bytes_free(&outcome.output);
    return ok;
}

bool vtr_3ds_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return import(&mesh_helper, "3DS", VTR_UP_Y, bytes, options, model, status);
}

bool vtr_collada_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return import(&mesh_helper, "COLLADA", VTR_UP_Y, text, options, model, status);
}

bool vtr_fbx_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return import(&mesh_helper, "FBX", VTR_UP_Y, bytes, options, model, status);
}

bool vtr_off_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return import(&mesh_helper, "OFF", vtr_up_axis_or(options, VTR_UP_Y), text, options, model, status);
}

bool vtr_iges_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return import(&cad_helper, "IGES", options->cad_up_axis, text, options, model, status);
}

bool vtr_step_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return import(&cad_helper, "STEP", options->cad_up_axis, text, options, model, status);
}
