/* Image-based light, and the sky behind the scene. */
#ifndef VTR_RENDER_ENVIRONMENT_H
#define VTR_RENDER_ENVIRONMENT_H
#include "render/frame.h"

enum { VTR_SUMMARY_WIDTH = 256, VTR_SUMMARY_HEIGHT = 128 };

/* Reads the environment if it is not the one before. Call it before a frame begins: a bad file fails the frame, and
 * not the device. */
bool vtr_environment_prepare(vtr_keep *keep, const vtr_settings *settings, vtr_status *status);
void vtr_environment_add(vtr_frame *frame);
/* Fills the frame's radiance where there is no surface with the environment, if that is the background. */
void vtr_sky_add(vtr_frame *frame);
/* The shadow on an unseen floor, over the frame's radiance. */
void vtr_ground_add(vtr_frame *frame);
/* Puts the sky under `radiance`, if that was left for after TAA. */
vtr_image vtr_late_sky_add(const vtr_frame *frame, vtr_image radiance);
/* For a pass whose shader includes ambient.glsl. */
void vtr_pass_read_environment(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

/* Parts of vtr_environment_add. The panorama's texels times `scale` are nits; `version` changes with them. */
vtr_image vtr_environment_panorama(vtr_frame *frame, float *scale, uint64_t *version);
void vtr_environment_prefilter(vtr_frame *frame, uint64_t version);
bool vtr_sky_can_follow_taa(const vtr_frame *frame);

#endif
