/* The physical camera: what its settings come to, once each "auto" is decided. */
#ifndef VTR_RENDER_LENS_H
#define VTR_RENDER_LENS_H
#include "render/frame.h"

/* In the order of the setting's choices. */
typedef enum {
    VTR_EXPOSURE_AUTO,
    VTR_EXPOSURE_MANUAL,
    VTR_EXPOSURE_PHYSICAL,
    VTR_EXPOSURE_AUTOMATIC
} vtr_exposure_mode;

vtr_exposure_mode vtr_camera_exposure_mode(const vtr_settings *settings);
/* NaN if nothing fixes it. */
float vtr_camera_f_stop(const vtr_settings *settings);
float vtr_camera_shutter_s(const vtr_frame *frame);
float vtr_camera_focal_length_m(const vtr_frame *frame);
/* The depth of what the view is of, for when the picture shows nothing to go by. */
float vtr_camera_subject_depth_m(const vtr_frame *frame);

#endif
