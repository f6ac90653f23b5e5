/* Water. */
#ifndef VTR_RENDER_WATER_H
#define VTR_RENDER_WATER_H
#include "render/frame.h"

/* Over the frame's radiance. */
void vtr_water_add(vtr_frame *frame);

#endif
