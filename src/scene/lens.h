/* The physical camera: what its settings come to, once each "auto" is decided. */
#ifndef VTR_SCENE_LENS_H
#define VTR_SCENE_LENS_H
#include "scene/view.h"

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
/* `interval_s` is the time from one frame to the next. */
float vtr_camera_shutter_s(const vtr_settings *settings, float interval_s);
float vtr_camera_focal_length_m(const vtr_settings *settings, const vtr_view *view);
/* The depth of what the view is of, for when the picture shows nothing to go by. */
float vtr_camera_subject_depth_m(const vitrine_scene *scene, const vtr_view *view);

/* The radius of the horizon's circle of confusion. With no f-stop given, it is this share of the picture's height. */
#define VTR_DEFAULT_HORIZON_BLUR 0.035f
float vtr_camera_horizon_blur_px(const vtr_settings *settings, const vtr_view *view, float focus_m);

#endif
