#include "render/fxaa/fxaa.h"
#include "render/fxaa/edges.h"

VTR_SHADER(fxaa_find_comp);
VTR_SHADER(fxaa_blend_comp);
VTR_SHADER(fxaa_store_comp);

vtr_image vtr_fxaa_add(const vtr_frame *frame, vtr_image display) {
    if (!frame->settings->fxaa || frame->sample_count > 1 || frame->camera.has_taa)
        return display;
    const uint64_t list_bytes =
        VTR_MIN((uint64_t)frame->width * frame->height, (uint64_t)MOST_EDGE_PIXELS) * sizeof(uint32_t);
    const vtr_buffer count = vtr_graph_zeroed_buffer(frame->graph, "edge count", sizeof(uint32_t[4]));
    const vtr_buffer pixels = vtr_graph_buffer(frame->graph, "edge pixels", list_bytes);
    const vtr_buffer colors = vtr_graph_buffer(frame->graph, "edge colours", list_bytes);

    vtr_pass *pass = vtr_graph_pass(frame->graph, "fxaa");
    vtr_pass_sample(pass, BINDING_FXAA_PICTURE, display, VTR_BILINEAR);
    vtr_pass_write(pass, BINDING_FXAA_COUNT, count);
    vtr_pass_write(pass, BINDING_FXAA_PIXELS, pixels);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_fxaa_find_comp},
                      vtr_divide_up(frame->width, EDGE_BLOCK_WIDTH * EDGE_BLOCKS_A_SIDE),
                      vtr_divide_up(frame->height, EDGE_BLOCK_HEIGHT * EDGE_BLOCKS_A_SIDE), 1);

    pass = vtr_graph_pass(frame->graph, "fxaa");
    vtr_pass_sample(pass, BINDING_FXAA_PICTURE, display, VTR_BILINEAR);
    vtr_pass_read(pass, BINDING_FXAA_COUNT, count);
    vtr_pass_read(pass, BINDING_FXAA_PIXELS, pixels);
    vtr_pass_write(pass, BINDING_FXAA_COLORS, colors);
    vtr_pass_dispatch_indirect(pass, &(vtr_program){.compute = &vtr_shader_fxaa_blend_comp}, count);

    pass = vtr_graph_pass(frame->graph, "fxaa");
    vtr_pass_store(pass, BINDING_FXAA_PICTURE, display);
    vtr_pass_read(pass, BINDING_FXAA_COUNT, count);
    vtr_pass_read(pass, BINDING_FXAA_PIXELS, pixels);
    vtr_pass_read(pass, BINDING_FXAA_COLORS, colors);
    vtr_pass_dispatch_indirect(pass, &(vtr_program){.compute = &vtr_shader_fxaa_store_comp}, count);
    return display;
}
