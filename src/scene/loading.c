#include "scene/loading.h"

static bool no_side_files(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    (void)user, (void)name, (void)out;
    return vtr_fail(status, VITRINE_ERROR_FILE, "bytes that are loaded without a path have no side files");
}

vtr_load_options vtr_load_options_from(const vtr_settings *settings, const vitrine_load_desc *desc) {
    return (vtr_load_options){.path = desc->path ? desc->path : "(memory)",
                              .purpose = desc->purpose,
                              .thread_limit = settings->threads,
                              .scene = settings->gltf_scene,
                              .entry = settings->archive_entry,
                              .up_axis = settings->up_axis,
                              .confined = settings->confined,
                              .side_files = {.read = desc->path ? NULL : no_side_files},
                              .warnings = {desc->on_warning, desc->user},
                              .on_progress = desc->on_progress,
                              .on_side_file = desc->on_side_file};
}
