#include "render/exposure/exposure.h"
#include "render/camera/lens.h"
#include "render/exposure/histogram.h"

VTR_SHADER(exposure_histogram_comp);
VTR_SHADER(exposure_adapt_comp);
VTR_SHADER(exposure_apply_frag);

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

float vtr_exposure_of(const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    if (!isnan(settings->exposure))
        return settings->exposure;
    const float compensation = exp2f(settings->exposure_compensation), f_stop = vtr_camera_f_stop(settings);
    switch (vtr_camera_exposure_mode(settings)) {
    case VTR_EXPOSURE_MANUAL: return compensation;
    case VTR_EXPOSURE_PHYSICAL:
        return compensation * vtr_camera_shutter_s(frame) * (isnan(settings->iso) ? DEFAULT_ISO : settings->iso) /
               (SATURATION_CONSTANT * f_stop * f_stop);
    case VTR_EXPOSURE_AUTOMATIC: return exposure_for_lights(vtr_meter_white_nits(frame->scene));
    default: return compensation * exposure_for_lights(vtr_meter_white_nits(frame->scene));
    }
}

float vtr_environment_exposure_of(const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    const bool fills = isnan(settings->exposure) && vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_AUTO &&
                       vtr_environment_parse(settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_STUDIO;
    const float fill = STUDIO_FILL * exp2f(settings->exposure_compensation) / fmaxf(settings->environment_strength, 1);
    return fmaxf(frame->camera.exposure, fills ? fill : 0);
}

float vtr_unlit_exposure_of(const vtr_settings *settings) {
    if (!isnan(settings->exposure))
        return settings->exposure;
    /* The automatic mode adds the compensation later, to the whole picture. */
    return vtr_camera_exposure_mode(settings) == VTR_EXPOSURE_AUTOMATIC ? 1 : exp2f(settings->exposure_compensation);
}

vtr_image vtr_automatic_exposure_add(const vtr_frame *frame, vtr_image radiance) {
    const vtr_settings *settings = frame->settings;
    if (!isnan(settings->exposure) || vtr_camera_exposure_mode(settings) != VTR_EXPOSURE_AUTOMATIC)
        return radiance;
    const vtr_buffer histogram = vtr_graph_zeroed_buffer(frame->graph, "histogram", sizeof(uint32_t[HISTOGRAM_BINS]));
    vtr_pass *pass = vtr_graph_pass(frame->graph, "exposure");
    vtr_pass_sample(pass, BINDING_EXPOSURE_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_write(pass, BINDING_EXPOSURE_HISTOGRAM, histogram);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_exposure_histogram_comp},
                      HISTOGRAM_GRID / HISTOGRAM_GROUP_SIDE, HISTOGRAM_GRID / HISTOGRAM_GROUP_SIDE, 1);

    bool is_known;
    const vtr_buffer adapted = vtr_graph_kept_buffer(frame->graph, "adapted exposure", sizeof(vec4s), 0, &is_known);
    const bool adapts = is_known && !frame->is_still && frame->index > 0 && settings->exposure_adaptation_s > 0;
    const float push[] = {log2f(frame->camera.exposure), settings->exposure_compensation,
                          adapts ? expf(-frame->interval_s / settings->exposure_adaptation_s) : 0};
    pass = vtr_graph_pass(frame->graph, "exposure");
    vtr_pass_read(pass, BINDING_EXPOSURE_HISTOGRAM, histogram);
    vtr_pass_write(pass, BINDING_EXPOSURE_ADAPTED, adapted);
    vtr_pass_push(pass, push, sizeof push);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_exposure_adapt_comp}, 1, 1, 1);

    pass = vtr_graph_pass(frame->graph, "exposure");
    vtr_pass_sample(pass, BINDING_EXPOSURE_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_read(pass, BINDING_EXPOSURE_ADAPTED, adapted);
    const vtr_image exposed = vtr_frame_image(frame, "exposed", VTR_RADIANCE_FORMAT);
    vtr_pass_color(pass, exposed, VTR_OVERWRITE);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_exposure_apply_frag}, VTR_DEPTH_ANY);
    return exposed;
}
