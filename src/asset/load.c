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
