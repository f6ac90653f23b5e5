#include "scene/scene.h"

bool vtr_climate_apply(vitrine_scene *scene, double time_s, vtr_status *status) {
    (void)scene, (void)time_s, (void)status;
    return true;
}

void vtr_climate_free(vtr_climate *climate) {
    (void)climate;
}
