#include "api/api.h"

uint32_t vitrine_setting_count(void) {
    return VTR_SETTING_COUNT;
}

static bool describe(uint32_t index, vitrine_setting_info *out, vtr_status *status) {
    const vitrine_setting_info info = vtr_setting_info(index);
    return VTR_WRITE_SIZED(out, &info, vitrine_setting_info, accepts_auto);
}

vitrine_result vitrine_setting_describe(uint32_t index, vitrine_setting_info *info, vitrine_error *error) {
    VTR_API_RETURN(VTR_REQUIRE(index < VTR_SETTING_COUNT, "there is no setting %u", index) &&
                   describe(index, info, status));
}

vitrine_result vitrine_scene_set(vitrine_scene *scene, const char *name, const char *value, vitrine_error *error) {
    uint32_t row;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(name) && vtr_setting_find(name, &row, status) &&
                   vtr_settings_set(&scene->settings, VTR_LAYER_USER, row, value, status));
}

vitrine_result vitrine_scene_set_numbers(vitrine_scene *scene, const char *name, const double *values, uint32_t count,
                                         vitrine_error *error) {
    uint32_t row;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(name) && VTR_GIVEN(values) && vtr_setting_find(name, &row, status) &&
                   vtr_settings_set_numbers(&scene->settings, VTR_LAYER_USER, row, values, count, status));
}

static bool get(const vitrine_scene *scene, uint32_t row, char *value, size_t size, vtr_status *status) {
    char text[VTR_SETTING_MAX_TEXT];
    vtr_settings_format(&scene->settings, row, text);
    return VTR_REQUIRE(strlen(text) < size, "the value needs %zu bytes", strlen(text) + 1) &&
           memcpy(value, text, strlen(text) + 1);
}

vitrine_result vitrine_scene_get(const vitrine_scene *scene, const char *name, char *value, size_t size,
                                 vitrine_error *error) {
    uint32_t row;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(name) && VTR_GIVEN(value) && vtr_setting_find(name, &row, status) &&
                   get(scene, row, value, size, status));
}

vitrine_result vitrine_scene_get_numbers(const vitrine_scene *scene, const char *name, double *values, uint32_t count,
                                         vitrine_error *error) {
    uint32_t row;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(name) && VTR_GIVEN(values) && vtr_setting_find(name, &row, status) &&
                   vtr_settings_get_numbers(&scene->settings, row, values, count, status));
}

vitrine_result vitrine_scene_check(vitrine_scene *scene, vitrine_error *error) {
    uint32_t camera;
    VTR_API_RETURN(VTR_GIVEN(scene) && vtr_scene_choose_animations(scene, status) &&
                   vtr_scene_apply_variant(scene, status) && vtr_scene_choose_camera(scene, &camera, status));
}
