/* Exposure. The host's value goes into the lights, so that half floats hold the picture whatever the units. */
#ifndef VTR_RENDER_EXPOSURE_H
#define VTR_RENDER_EXPOSURE_H
#include "render/frame.h"

float vtr_exposure_of(const vtr_frame *frame);
float vtr_environment_exposure_of(const vtr_frame *frame);
float vtr_unlit_exposure_of(const vtr_settings *settings);
/* In the automatic mode, meters `radiance` and corrects it, all on the device. */
vtr_image vtr_automatic_exposure_add(const vtr_frame *frame, vtr_image radiance);

/* An incident light meter: about how bright, in nits, the scene's lights would make a white surface. */
float vtr_meter_white_nits(const vitrine_scene *scene);

#endif
