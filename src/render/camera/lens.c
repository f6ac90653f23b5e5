#include "render/camera/lens.h"

/* The "sunny 16" rule at ISO 100. */
#define SUNNY_F_STOP 16.0f
#define SUNNY_SHUTTER_S 0.01f

vtr_exposure_mode vtr_camera_exposure_mode(const vtr_settings *settings) {
    return settings->exposure_mode == VTR_EXPOSURE_AUTO && !isnan(settings->iso) ? VTR_EXPOSURE_PHYSICAL
                                                                                 : settings->exposure_mode;
}

float vtr_camera_f_stop(const vtr_settings *settings) {
    return isnan(settings->f_stop) && vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_PHYSICAL ? SUNNY_F_STOP
                                                                                                  : settings->f_stop;
}

float vtr_camera_shutter_s(const vtr_frame *frame) {
    if (!isnan(frame->settings->shutter_s))
        return frame->settings->shutter_s;
    return vtr_camera_exposure_mode(frame->settings) == VTR_EXPOSURE_PHYSICAL ? SUNNY_SHUTTER_S : frame->interval_s / 2;
}

float vtr_camera_focal_length_m(const vtr_frame *frame) {
    return frame->view.focal_px.y / (float)frame->height * frame->settings->sensor_height_mm / 1000;
}

float vtr_camera_subject_depth_m(const vtr_frame *frame) {
    const vtr_view *view = &frame->view;
    float nearest_m, farthest_m;
    vtr_view_depth_range(view, frame->scene->bounds, &nearest_m, &farthest_m);
    const float target_m = -vtr_transform_point(&view->view_from_world, view->target).z;
    return fmaxf(target_m > view->near_m ? target_m : farthest_m / 2, fmaxf(view->near_m, 1e-12f));
}
