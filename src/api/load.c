#include "api/api.h"
#include "scene/file/scene_file.h"
#include "scene/loading.h"

static bool load(vitrine_scene *scene, const vitrine_load_desc *given, vitrine_entity *root, vtr_status *status) {
    vitrine_load_desc desc;
    uint32_t slot;
    if (!VTR_READ_DESC(given, &desc, vitrine_load_desc, user) ||
        !VTR_REQUIRE(desc.path || desc.bytes, "give a path or bytes to load") ||
        !VTR_REQUIRE(desc.purpose <= VITRINE_LOAD_FOR_FACTS, "unknown purpose %u", desc.purpose) ||
        !vtr_scene_load(scene, &desc, &slot, status))
        return false;
    if (root)
        *root = VTR_HANDLE(vitrine_entity, entities, slot);
    return true;
}

vitrine_result vitrine_scene_load(vitrine_scene *scene, const vitrine_load_desc *desc, vitrine_entity *root,
                                  vitrine_error *error) {
    if (root)
        *root = (vitrine_entity){0};
    VTR_API_RETURN(VTR_GIVEN(scene) && load(scene, desc, root, status));
}

vitrine_result vitrine_scene_save(vitrine_scene *scene, const char *path, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(path) &&
                   (vtr_scene_save(scene, path, status) || vtr_fail_in(status, "%s", path)));
}

static bool give(vitrine_side_file *file, const void *bytes, size_t byte_count, vtr_status *status) {
    uint8_t *copy = byte_count < SIZE_MAX ? malloc(byte_count + 1) : NULL;
    file->lacked_memory = !copy;
    if (!copy)
        return vtr_fail_memory(status);
    if (byte_count > 0)
        memcpy(copy, bytes, byte_count);
    copy[byte_count] = 0;
    file->bytes = (vtr_bytes){copy, byte_count};
    return true;
}

vitrine_result vitrine_side_file_give(vitrine_side_file *file, const void *bytes, size_t byte_count,
                                      vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(file) && (byte_count == 0 || VTR_GIVEN(bytes)) &&
                   VTR_REQUIRE(!file->bytes.data, "the file has been given already") &&
                   give(file, bytes, byte_count, status));
}
