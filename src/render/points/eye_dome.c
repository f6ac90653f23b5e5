#include "render/points/eye_dome.h"

VTR_SHADER(eye_dome_frag);

static bool has_bare_points(const vtr_device_scene *content) {
    for (uint32_t i = 0; i < content->batches.count; i++) {
        const vtr_batch_key *key = &content->batches.items[i].key;
        if (key->topology == VITRINE_POINTS && !(key->streams & STREAM_NORMALS))
            return true;
    }
    return false;
}

void vtr_eye_dome_add(const vtr_frame *frame) {
    const float strength = frame->settings->eye_dome;
    if (strength == 0 || !has_bare_points(frame->content))
        return;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "eye-dome lighting");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_EYE_DOME_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_EYE_DOME_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_push(pass, &strength, sizeof strength);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_eye_dome_frag, .blend = VTR_BLEND_MULTIPLY},
                        VTR_DEPTH_FARTHER);
}
