#include "render/classic/classic.h"
#include "render/geometry/geometry.h"
#include "render/shading/shading.h"

VTR_SHADER(phong_frag);
VTR_SHADER(gouraud_vert);
VTR_SHADER(gouraud_frag);

static vtr_pass *add_pass(const vtr_frame *frame, const char *name, vtr_load load, vtr_program *program) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, name);
    vtr_pass_color(pass, frame->radiance, load);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_CLASSIC_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_CLASSIC_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_CLASSIC_OCCLUSION, frame->ambient_occlusion, VTR_NEAREST);
    vtr_pass_read_lighting(pass, frame, program);
    program->constants[CONSTANT_CLASSIC_OCCLUSION] = frame->ambient_occlusion.id != 0;
    return pass;
}

void vtr_classic_shading_add(vtr_frame *frame) {
    frame->radiance = vtr_frame_image(frame, "radiance", VTR_RADIANCE_FORMAT);
    vtr_program phong = {.fragment = &vtr_shader_phong_frag};
    vtr_pass *pass = add_pass(frame, "phong", VTR_CLEAR, &phong);
    vtr_pass_fullscreen(pass, &phong, VTR_DEPTH_FARTHER);
    /* Gouraud draws over that, wherever a surface has vertices with normals to light. */
    for (uint32_t phase = 0; frame->settings->shading == VTR_SHADING_GOURAUD && phase < 2; phase++) {
        if (!frame->visibility.phases[phase].classes)
            continue;
        vtr_mesh_style style = {.program = {.vertex = &vtr_shader_gouraud_vert, .fragment = &vtr_shader_gouraud_frag},
                                .raster = {.depth_test = VTR_DEPTH_SAME},
                                .clip_from_world = frame->camera.clip_from_world};
        pass = add_pass(frame, "gouraud", VTR_PRESERVE, &style.program);
        vtr_pass_draw_meshes(pass, frame, &style, &frame->visibility.phases[phase]);
    }
}
