#include "render/reflections/trace.h"
#include "render/reflections/reflections.h"

VTR_SHADER(trace_pyramid_frag);

void vtr_trace_prepare(vtr_frame *frame) {
    if (frame->reflections.pyramid.id)
        return;
    /* Padded, so that every level halves exactly. */
    const uint32_t coarsest_px = 1 << (TRACE_LEVELS - 1);
    const vtr_image pyramid =
        vtr_graph_image_with(frame->graph, "trace pyramid",
                             (vtr_image_desc){.format = VK_FORMAT_R32G32_SFLOAT,
                                              .width = (uint32_t)vtr_align_up(frame->width, coarsest_px) / 2,
                                              .height = (uint32_t)vtr_align_up(frame->height, coarsest_px) / 2,
                                              .mips = TRACE_LEVELS - 1});
    for (uint32_t level = 0; level < pyramid.mip_count; level++) {
        vtr_pass *pass = vtr_graph_pass(frame->graph, "trace pyramid");
        vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
        vtr_pass_sample(pass, BINDING_RAYS_SOURCE, level == 0 ? frame->depth : vtr_image_mip(pyramid, level - 1),
                        VTR_NEAREST);
        vtr_pass_color(pass, vtr_image_mip(pyramid, level), VTR_OVERWRITE);
        vtr_pass_fullscreen(pass,
                            &(vtr_program){.fragment = &vtr_shader_trace_pyramid_frag,
                                           .constants[CONSTANT_RAYS_FROM_DEPTH] = level == 0},
                            VTR_DEPTH_ANY);
    }
    frame->reflections.pyramid = pyramid;
}

void vtr_pass_read_trace(vtr_pass *pass, const vtr_frame *frame) {
    vtr_pass_sample(pass, BINDING_TRACE_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TRACE_PYRAMID, frame->reflections.pyramid, VTR_NEAREST);
}
