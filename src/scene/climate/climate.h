/* Days, seasons and weather, as a function of time. */
#ifndef VTR_SCENE_CLIMATE_H
#define VTR_SCENE_CLIMATE_H
#include "base/status.h"

typedef struct {
    float day_s;
} vtr_climate;

/* Moves and changes what the climate drives. */
bool vtr_climate_apply(vitrine_scene *scene, double time_s, vtr_status *status);
void vtr_climate_free(vtr_climate *climate);

#endif
