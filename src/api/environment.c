/* An environment from the caller's pixels. */
#include "api/api.h"
#include "scene/settings/surroundings.h"

static bool read_panorama(const vitrine_environment_desc *given, vtr_panorama *panorama, vtr_status *status) {
    vitrine_environment_desc desc;
    if (!VTR_READ_DESC(given, &desc, vitrine_environment_desc, nits) || !VTR_GIVEN(desc.nits) ||
        !VTR_REQUIRE(desc.width > 0 && desc.height > 0, "the environment has no pixels") ||
        !VTR_REQUIRE(desc.channels == 0 || desc.channels == 3 || desc.channels == 4,
                     "an environment has 3 or 4 channels") ||
        !vtr_panorama_allocate(panorama, desc.width, desc.height, status))
        return false;
    for (size_t i = 0; i < 3 * (size_t)desc.width * desc.height; i++) {
        const float nits = desc.nits[desc.channels == 4 ? i + i / 3 : i];
        if (!VTR_REQUIRE(nits >= 0 && isfinite(nits), "the environment's pixel %zu, %zu is negative or not finite",
                         i / 3 % desc.width, i / 3 / desc.width))
            return false;
        panorama->rgb[i] = nits;
    }
    return true;
}

static bool set_environment(vitrine_scene *scene, const vitrine_environment_desc *desc, vtr_status *status) {
    vtr_panorama panorama = {0};
    if (!read_panorama(desc, &panorama, status) ||
        !vtr_settings_set(&scene->settings, VTR_LAYER_USER, VTR_SETTING_environment, vtr_panorama_name(&panorama).text,
                          status)) {
        free(panorama.rgb);
        return false;
    }
    free(scene->given_environment.rgb);
    scene->given_environment = panorama;
    scene->settings.in_force.given_environment = &scene->given_environment;
    return true;
}

vitrine_result vitrine_scene_set_environment(vitrine_scene *scene, const vitrine_environment_desc *desc,
                                             vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && set_environment(scene, desc, status));
}
