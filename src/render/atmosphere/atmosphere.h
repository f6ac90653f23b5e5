/* The procedural sky. */
#ifndef VTR_RENDER_ATMOSPHERE_H
#define VTR_RENDER_ATMOSPHERE_H
#include "render/atmosphere/sky.h"
#include "render/frame.h"

/* Like vtr_environment_panorama, for the environment "sky". */
vtr_image vtr_atmosphere_panorama(vtr_frame *frame, float *scale, uint64_t *version);
/* Draws the sky behind the scene; false if the environment is another. */
bool vtr_atmosphere_draw(vtr_frame *frame);
/* The sky that lights the scene, in nits before environment.strength. */
struct gpu_sky vtr_atmosphere_sky(const vitrine_scene *scene);

#endif
