/* Surfaces that are lit as they are drawn. */
#ifndef VTR_RENDER_FORWARD_H
#define VTR_RENDER_FORWARD_H
#include "render/frame.h"

/* Draws all that lets light through: water, particles and blended instances. */
void vtr_translucent_add(vtr_frame *frame);
/* Draws blended instances over the frame's radiance, farthest first. */
void vtr_blended_add(vtr_frame *frame);

#endif
