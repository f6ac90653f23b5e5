/* Depth of field. Pixels are sorted by the size of their blur circle into bands, a near and a far layer in each. A band
 * is blurred at the resolution at which its circles are a few texels wide, so every texel can be visited and no noise
 * is needed. Size of blur is order in depth, so the layers are then stacked, and nothing spills over what is nearer. */
#ifndef VTR_RENDER_DOF_H
#define VTR_RENDER_DOF_H
#include "render/frame.h"

vtr_image vtr_dof_add(const vtr_frame *frame, vtr_image radiance);

#endif
