#include "asset/formats.h"
#include "base/file.h"
#include "scene/file/ini.h"
#include "scene/file/scene_file.h"
#include "scene/loading.h"

extern const vtr_builtin_file vtr_builtin_globe_ini, vtr_builtin_adobe_obj, vtr_builtin_adobe_mtl;

bool vtr_builtin_read(void *unused, const char *name, vtr_bytes *out, vtr_status *status) {
    static const vtr_builtin_file *const files[] = {&vtr_builtin_globe_ini, &vtr_builtin_adobe_obj,
                                                    &vtr_builtin_adobe_mtl};
    (void)unused;
    name += vtr_is_builtin(name) ? strlen(VTR_BUILTIN_PREFIX) : 0;
    for (uint32_t i = 0; i < VTR_COUNT(files); i++) {
        const size_t size = (size_t)(files[i]->end - files[i]->first);
        if (strcmp(files[i]->name, name) != 0)
            continue;
        uint8_t *copy = VTR_NEW(uint8_t, size + 1);
        *out = (vtr_bytes){copy ? memcpy(copy, files[i]->first, size) : NULL, size};
        return copy || vtr_fail_memory(status);
    }
    return vtr_fail(status, VITRINE_ERROR_FILE, "nothing by that name is built in; there is builtin:globe");
}

static bool load_model(vitrine_scene *scene, vtr_bytes bytes, const vitrine_load_desc *desc, uint32_t *root,
                       vtr_status *status) {
    vtr_load_options options = vtr_load_options_from(&scene->settings.in_force, desc);
    const bool is_builtin = !desc->bytes && vtr_is_builtin(desc->path);
    char *real_path = desc->bytes || is_builtin ? NULL : vtr_path_real(desc->path);
    if (is_builtin)
        options.side_files.read = vtr_builtin_read;
    const bool ok = vtr_source_add_model(scene, bytes, &options, is_builtin ? desc->path : real_path, root, status);
    free(real_path);
    return ok || vtr_fail_in(status, "%s", options.path);
}

bool vtr_scene_load(vitrine_scene *scene, const vitrine_load_desc *desc, uint32_t *root, vtr_status *status) {
    vtr_bytes file = {0};
    if (!desc->bytes && !(vtr_is_builtin(desc->path) ? vtr_builtin_read(NULL, desc->path, &file, status)
                                                     : vtr_file_read(desc->path, &file, status)))
        return vtr_fail_in(status, "%s", desc->path);
    const vtr_bytes bytes = desc->bytes ? (vtr_bytes){desc->bytes, desc->byte_count} : file;
    const vtr_format *named = desc->path ? vtr_format_for_path(desc->path) : NULL;
    const bool is_scene_file = vtr_ini_recognise(bytes) || (named && named->kind == VTR_FORMAT_SCENE);
    vtr_source_prune(scene);
    const bool ok = (is_scene_file ? vtr_scene_file_read : load_model)(scene, bytes, desc, root, status);
    vtr_bytes_free(&file);
    return ok;
}
