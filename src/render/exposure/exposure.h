/* Automatic exposure. */
#ifndef VTR_RENDER_EXPOSURE_H
#define VTR_RENDER_EXPOSURE_H
#include "render/frame.h"

/* In the automatic mode, meters `radiance` and corrects it, all on the device. */
vtr_image vtr_automatic_exposure_add(const vtr_frame *frame, vtr_image radiance);

#endif
