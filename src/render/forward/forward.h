/* Surfaces that are lit as they are drawn. */
#ifndef VTR_RENDER_FORWARD_H
#define VTR_RENDER_FORWARD_H
#include "render/frame.h"

/* Lights again, with all their lobes, the opaque surfaces that the G-buffer cannot hold. */
void vtr_layered_add(vtr_frame *frame);

/* Glass and blended surfaces, in three parts. Water goes after the first, and particles after the second. */
void vtr_translucent_begin(vtr_frame *frame);
void vtr_translucent_add_unrefracted(const vtr_frame *frame);
void vtr_translucent_finish(const vtr_frame *frame);

#endif
