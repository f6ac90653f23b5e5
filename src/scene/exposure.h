/* Exposure, as far as it is known before the picture is. It goes into the lights, so that half floats hold the picture
 * whatever the units. */
#ifndef VTR_SCENE_EXPOSURE_H
#define VTR_SCENE_EXPOSURE_H
#include "scene/scene.h"

/* `interval_s` is the time from one frame to the next. */
float vtr_exposure_of(const vitrine_scene *scene, float interval_s);
float vtr_environment_exposure_of(const vtr_settings *settings, float exposure);
float vtr_unlit_exposure_of(const vtr_settings *settings);
/* True if the picture is then metered, and corrected. */
bool vtr_exposure_is_automatic(const vtr_settings *settings);

/* An incident light meter: about how bright, in nits, the scene's lights would make a white surface. */
float vtr_meter_white_nits(const vitrine_scene *scene);

#endif
