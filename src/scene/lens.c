#include "scene/lens.h"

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

float vtr_camera_shutter_s(const vtr_settings *settings, float interval_s) {
    if (!isnan(settings->shutter_s))
        return settings->shutter_s;
    return vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_PHYSICAL ? SUNNY_SHUTTER_S : interval_s / 2;
}

float vtr_camera_focal_length_m(const vtr_settings *settings, const vtr_view *view) {
    return view->focal_px.y / (float)view->height * settings->sensor_height_mm / 1000;
}

float vtr_camera_subject_depth_m(const vitrine_scene *scene, const vtr_view *view) {
    float nearest_m, farthest_m;
    vtr_view_depth_range(view, scene->bounds, &nearest_m, &farthest_m);
    const float target_m = -vtr_transform_point(&view->view_from_world, view->target).z;
    return fmaxf(target_m > view->near_m ? target_m : farthest_m / 2, fmaxf(view->near_m, 1e-12f));
}

float vtr_camera_horizon_blur_px(const vtr_settings *settings, const vtr_view *view, float focus_m) {
    const float focal_length_m = vtr_camera_focal_length_m(settings, view), f_stop = vtr_camera_f_stop(settings);
    if (isnan(f_stop))
        return VTR_DEFAULT_HORIZON_BLUR * (float)view->height;
    /* No lens focuses nearer than its focal length, so the formula stops at life size. */
    return focal_length_m / f_stop / 2 * view->focal_px.y / fmaxf(focus_m - focal_length_m, focus_m / 2);
}
