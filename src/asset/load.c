#include "asset/load.h"
#include "asset/gltf/gltf.h"
#include "base/file.h"
#include "base/text.h"

bool vtr_model_load(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    if (bytes.size == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is empty");
    if (!vtr_gltf_recognise(bytes))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "not a glTF or GLB file");
    return vtr_gltf_parse(bytes, options, model, status) && vtr_model_prepare(model, options, status);
}

bool vtr_side_file_read(const vtr_load_options *options, const char *name, vtr_bytes *out, vtr_status *status) {
    int folder_length = name[0] == '/' ? 0 : (int)(vtr_path_name(options->path) - options->path);
    vtr_text path = {0};
    vtr_text_add(&path, "%.*s%s", folder_length, options->path, name);
    bool ok = path.failed ? vtr_fail_memory(status)
                          : vtr_file_read(path.data, out, status) || vtr_fail_in(status, "%s", name);
    free(path.data);
    return ok;
}
