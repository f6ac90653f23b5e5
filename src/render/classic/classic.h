/* Phong and Gouraud shading. */
#ifndef VTR_RENDER_CLASSIC_H
#define VTR_RENDER_CLASSIC_H
#include "render/declarations.h"

/* Lights the opaque surfaces into a new `radiance`; false if the shading is PBR. */
bool vtr_classic_shading_add(vtr_frame *frame);

#endif
