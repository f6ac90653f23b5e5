#include "scene/loading.h"
#include "scene/settings/words.h"

static bool ask_caller(void *load_desc, const char *name, vtr_bytes *out, vtr_status *status) {
    const vitrine_load_desc *desc = load_desc;
    vitrine_side_file file = {0};
    desc->read_side_file(desc->user, name, &file);
    *out = file.bytes;
    if (file.lacked_memory)
        return vtr_fail_memory(status);
    return file.bytes.data || vtr_fail(status, VITRINE_ERROR_FILE, "the program's reader has no such file");
}

static bool no_side_files(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    (void)user, (void)name, (void)out;
    return vtr_fail(status, VITRINE_ERROR_FILE, "bytes that are loaded without a path have no side files");
}

static vtr_restyling restyling_of(const vtr_settings *settings) {
    vtr_restyling restyling = {.smooths = !isnan(settings->smooth_angle_deg),
                               .smooth_angle_rad = glm_rad(settings->smooth_angle_deg)};
    restyling.colors = vtr_surface_color_parse(settings->plain_color, &restyling.color);
    restyling.cuts = vtr_section_parse(settings->section, &restyling.section);
    vtr_surface_color_parse(settings->section_color, &restyling.cap_color);
    return restyling;
}

vtr_load_options vtr_load_options_from(const vtr_settings *settings, const vitrine_load_desc *desc) {
    bool (*const read_without_caller)(void *, const char *, vtr_bytes *, vtr_status *) =
        desc->path ? NULL : no_side_files;
    return (vtr_load_options){.path = desc->path ? desc->path : "(memory)",
                              .purpose = desc->purpose,
                              .thread_limit = settings->threads,
                              .scene = settings->gltf_scene,
                              .entry = settings->archive_entry,
                              .up_axis = settings->up_axis,
                              .cad_up_axis = settings->cad_up_axis,
                              .import_seconds = settings->import_seconds,
                              .import_mib = settings->import_mib,
                              .restyling = restyling_of(settings),
                              .confined = settings->confined,
                              .side_files = {desc->read_side_file ? ask_caller : read_without_caller, (void *)desc},
                              .warnings = {desc->on_warning, desc->user},
                              .on_progress = desc->on_progress,
                              .on_side_file = desc->on_side_file};
}
