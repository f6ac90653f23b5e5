/* Along which directions light is traced. */
#ifndef VTR_RENDER_BUNDLE_DIRECTIONS_H
#define VTR_RENDER_BUNDLE_DIRECTIONS_H
#include "render/frame.h"
#include "render/shading/bundle.h"

/* Sets the direction, solid angle and light of each. Neighbours in the array are neighbours on the sphere. */
void vtr_bundle_directions(const vtr_frame *frame, struct gpu_bundle *bundles, uint32_t count);

#endif
