/* 3D Gaussian splatting (Kerbl et al., SIGGRAPH 2023). Splats are projected to sprites and sorted on the device, and
 * blended far to near into a layer of their own, in the colour space that they were trained in. */
#ifndef VTR_RENDER_SPLATS_H
#define VTR_RENDER_SPLATS_H
#include "render/aov/aov.h"

/* Lays them over the frame's `radiance`, behind its `depth`. Where they cover half a pixel they become its surface, at
 * their mean depth. */
void vtr_splats_add(vtr_frame *frame);
/* The same for the data outputs, whose meshes have been drawn. */
void vtr_splats_add_data(const vtr_frame *frame, const vtr_image targets[VTR_AOV_TARGET_COUNT], vtr_image depth);

#endif
