#include "api/api.h"
#include "base/file.h"
#include "scene/loading.h"

static bool load(vitrine_scene *scene, const vitrine_load_desc *given, vitrine_entity *root, vtr_status *status) {
    vitrine_load_desc desc;
    if (!VTR_READ_DESC(given, &desc, vitrine_load_desc, user) ||
        !VTR_REQUIRE(desc.path || desc.bytes, "give a path or bytes to load") ||
        !VTR_REQUIRE(desc.purpose <= VITRINE_LOAD_FOR_FACTS, "unknown purpose %u", desc.purpose))
        return false;
    const vtr_load_options options = vtr_load_options_from(&scene->settings.in_force, &desc);
    vtr_bytes file = {0};
    vtr_model model = {0};
    uint32_t slot;
    const bool ok =
        (desc.bytes || vtr_file_read(desc.path, &file, status)) &&
        vtr_model_load(desc.bytes ? (vtr_bytes){desc.bytes, desc.byte_count} : file, &options, &model, status) &&
        vtr_scene_add_model(scene, &model, &slot, status);
    vtr_model_free(&model);
    vtr_bytes_free(&file);
    if (ok && root)
        *root = VTR_HANDLE(vitrine_entity, entities, slot);
    return ok || vtr_fail_in(status, "%s", options.path);
}

vitrine_result vitrine_scene_load(vitrine_scene *scene, const vitrine_load_desc *desc, vitrine_entity *root,
                                  vitrine_error *error) {
    if (root)
        *root = (vitrine_entity){0};
    VTR_API_RETURN(VTR_GIVEN(scene) && load(scene, desc, root, status));
}
