/* Phong and Gouraud shading. */
#ifndef VTR_RENDER_CLASSIC_H
#define VTR_RENDER_CLASSIC_H
#include "render/frame.h"

/* The choices of the setting `shading`. */
enum { VTR_SHADING_PBR, VTR_SHADING_PHONG, VTR_SHADING_GOURAUD };

/* Lights the opaque surfaces into a new `radiance`, when the shading is not PBR. */
void vtr_classic_shading_add(vtr_frame *frame);

#endif
