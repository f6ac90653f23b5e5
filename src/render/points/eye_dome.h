/* Eye-dome lighting (EDL; Boucheny, 2009) shows the shape of points that have no normals to be lit by. */
#ifndef VTR_RENDER_EYE_DOME_H
#define VTR_RENDER_EYE_DOME_H
#include "render/frame.h"

/* Darkens such points in the frame's `radiance` by how far their neighbours stand in front of them. */
void vtr_eye_dome_add(const vtr_frame *frame);

#endif
