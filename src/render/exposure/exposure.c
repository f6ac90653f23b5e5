#include "render/exposure/exposure.h"
#include "render/exposure/histogram.h"
#include "scene/exposure.h"

VTR_SHADER(exposure_histogram_comp);
VTR_SHADER(exposure_adapt_comp);
VTR_SHADER(exposure_apply_frag);

vtr_image vtr_automatic_exposure_add(const vtr_frame *frame, vtr_image radiance) {
    const vtr_settings *settings = frame->settings;
    if (!vtr_exposure_is_automatic(settings))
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
