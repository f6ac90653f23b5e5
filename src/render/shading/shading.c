#include "render/shading/shading.h"
#include "render/classic/classic.h"
#include "render/environment/environment.h"
#include "render/gi/gi.h"
#include "render/lights/lights.h"
#include "render/shadows/shadows.h"

VTR_SHADER(deferred_frag);

void vtr_pass_read_lighting(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read_lights(pass, frame, program);
    vtr_pass_read_shadows(pass, frame, program);
    vtr_pass_read_environment(pass, frame, program);
    vtr_pass_read_gi(pass, frame, PROBES_ON_OPAQUE | PROBES_ON_CLEAR, program);
    program->constants[CONSTANT_PHONG] = frame->settings->shading != VTR_SHADING_PBR;
}

void vtr_pass_read_opaque_lighting(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_read_lighting(pass, frame, program);
    program->constants[CONSTANT_PROBES] &= ~PROBES_ON_CLEAR;
    const vtr_image occlusion = vtr_gi_remaining_occlusion(frame);
    vtr_pass_sample(pass, BINDING_AMBIENT_OCCLUSION, occlusion, VTR_NEAREST);
    program->constants[CONSTANT_AMBIENT_OCCLUSION] = occlusion.id != 0;
}

void vtr_deferred_add(vtr_frame *frame) {
    frame->radiance = vtr_frame_image(frame, "radiance", VTR_RADIANCE_FORMAT);
    vtr_program program = {.fragment = &vtr_shader_deferred_frag};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "lighting");
    vtr_pass_color(pass, frame->radiance, frame->environment.sky_comes_first ? VTR_OVERWRITE : VTR_CLEAR);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_read_opaque_lighting(pass, frame, &program);
    /* The depth test keeps empty pixels out of the shader. */
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_FARTHER);
}
