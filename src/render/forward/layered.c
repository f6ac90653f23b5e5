#include "render/forward/forward.h"
#include "render/geometry/geometry.h"
#include "render/shading/shading.h"

VTR_SHADER(layered_frag);

void vtr_layered_add(vtr_frame *frame) {
    for (uint32_t phase = 0; frame->content->classes & CLASS_LAYERED && phase < 2; phase++) {
        vtr_draw_list list = frame->visibility.phases[phase];
        if (!list.classes)
            continue;
        list.classes = CLASS_LAYERED;
        vtr_mesh_style style = {.program.fragment = &vtr_shader_layered_frag,
                                .raster.depth_test = VTR_DEPTH_SAME,
                                .clip_from_world = frame->camera.clip_from_world};
        vtr_pass *pass = vtr_graph_pass(frame->graph, "layered materials");
        vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
        vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
        vtr_pass_read_opaque_lighting(pass, frame, &style.program);
        vtr_pass_draw_meshes(pass, frame, &style, &list);
    }
}
