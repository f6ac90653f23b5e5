#include "scene/exposure.h"
#include "scene/lens.h"
#include "scene/settings/surroundings.h"

/* ISO 12232's saturation-based speed: a luminance of this times N^2 / (t S) fills the sensor. */
#define SATURATION_CONSTANT 120.0f
#define DEFAULT_ISO 100.0f
/* Lights up to the first were set for exposure 1, and from the second on they are in real units. */
#define BRIGHTEST_PLAIN_WHITE 5.0f
#define DIMMEST_REAL_WHITE 20.0f
#define EXPOSED_WHITE 1.25f
#define STUDIO_FILL 0.3f /* Or bright lights would leave black shadows before a lit backdrop. */

static float exposure_for_lights(float white_nits) {
    if (!(white_nits > BRIGHTEST_PLAIN_WHITE))
        return 1;
    const float realness = logf(white_nits / BRIGHTEST_PLAIN_WHITE) / logf(DIMMEST_REAL_WHITE / BRIGHTEST_PLAIN_WHITE);
    return BRIGHTEST_PLAIN_WHITE * powf(EXPOSED_WHITE / BRIGHTEST_PLAIN_WHITE, fminf(realness, 1)) / white_nits;
}

float vtr_exposure_of(const vitrine_scene *scene, float interval_s) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (!isnan(settings->exposure))
        return settings->exposure;
    const float compensation = exp2f(settings->exposure_compensation), f_stop = vtr_camera_f_stop(settings);
    switch (vtr_camera_exposure_mode(settings)) {
    case VTR_EXPOSURE_MANUAL: return compensation;
    case VTR_EXPOSURE_PHYSICAL:
        return compensation * vtr_camera_shutter_s(settings, interval_s) *
               (isnan(settings->iso) ? DEFAULT_ISO : settings->iso) / (SATURATION_CONSTANT * f_stop * f_stop);
    case VTR_EXPOSURE_AUTOMATIC: return exposure_for_lights(vtr_meter_white_nits(scene));
    default: return compensation * exposure_for_lights(vtr_meter_white_nits(scene));
    }
}

float vtr_environment_exposure_of(const vtr_settings *settings, float exposure) {
    const bool fills = isnan(settings->exposure) && vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_AUTO &&
                       vtr_environment_parse(settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_STUDIO;
    const float fill = STUDIO_FILL * exp2f(settings->exposure_compensation) / fmaxf(settings->environment_strength, 1);
    return fmaxf(exposure, fills ? fill : 0);
}

float vtr_unlit_exposure_of(const vtr_settings *settings) {
    if (!isnan(settings->exposure))
        return settings->exposure;
    /* The automatic mode adds the compensation later, to the whole picture. */
    return vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_AUTOMATIC ? 1 : exp2f(settings->exposure_compensation);
}

bool vtr_exposure_is_automatic(const vtr_settings *settings) {
    return isnan(settings->exposure) && vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_AUTOMATIC;
}
