/* Image-based light, and the sky behind the scene. */
#ifndef VTR_RENDER_ENVIRONMENT_H
#define VTR_RENDER_ENVIRONMENT_H
#include "render/declarations.h"
#include "render/keep.h"
#include "scene/settings/surroundings.h"

enum { VTR_SUMMARY_WIDTH = 256, VTR_SUMMARY_HEIGHT = 128 };

typedef struct {
    vtr_image panorama, specular, irradiance; /* None when the environment is black. */
    vtr_image brdf_table;
    vtr_buffer uniforms;
    const vec3s *summary;           /* Mean texels of a VTR_SUMMARY_WIDTH panorama; NULL if only the device has them. */
    float exposed_scale;            /* From those to exposed radiance. */
    vtr_background_kind background; /* AUTO only for the studio's backdrop. */
    vec3s background_color;
    bool sky_comes_first, sky_follows_taa; /* One is true if the background is the environment. */
} vtr_frame_environment;

/* Reads the environment if it is not the one before. Call it before a frame begins: a bad file fails the frame, and
 * not the device. */
bool vtr_environment_prepare(vtr_keep *keep, const vtr_settings *settings, vtr_status *status);
void vtr_environment_add(vtr_frame *frame);
/* Fills the frame's radiance where there is no surface, with the environment, if that is the background, and the
 * ground. */
void vtr_sky_add(vtr_frame *frame);
/* Replaces the radiance with one that has the sky under it, if that was left for after TAA. */
void vtr_late_sky_add(vtr_frame *frame);
/* For a pass whose shader includes ambient.glsl. */
void vtr_pass_read_environment(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

/* Parts of vtr_environment_add. The panorama's texels times `scale` are nits; `version` changes with them. */
vtr_image vtr_environment_panorama(vtr_frame *frame, float *scale, uint64_t *version);
void vtr_environment_prefilter(vtr_frame *frame, uint64_t version);
bool vtr_sky_can_follow_taa(const vtr_frame *frame);
/* Part of vtr_sky_add. */
void vtr_ground_add(vtr_frame *frame);

#endif
