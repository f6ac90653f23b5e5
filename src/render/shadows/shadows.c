#include "render/shadows/shadows.h"
#include "render/shadows/atlas.h"

#define GOLDEN_ANGLE_RAD 2.39996323f

/* Over a still's samples these cover a light's disc evenly, so penumbras converge while the maps stay as they are. */
static void choose_disc_points(vtr_frame *frame) {
    for (uint32_t i = 0; i < PENUMBRA_TAPS; i++) {
        const uint32_t point = i * frame->sample_count + frame->sample;
        const float radius = sqrtf(((float)point + 0.5f) / (float)(PENUMBRA_TAPS * frame->sample_count));
        const float angle_rad = GOLDEN_ANGLE_RAD * (float)frame->sample + 2 * VTR_PI * vtr_halton(i, 2);
        frame->shadows.maps.disc[i] = vtr_vec4(radius * cosf(angle_rad), radius * sinf(angle_rad), 0, 0);
    }
}

void vtr_shadows_add(vtr_frame *frame) {
    vtr_frame_shadows *shadows = &frame->shadows;
    vtr_cascades_add(frame);
    shadows->kinds = (shadows->sun_atlas.id ? SHADOWS_OF_SUNS : 0) |
                     (shadows->lamp_atlas.id ? SHADOWS_OF_LAMPS | shadows->kinds : 0);
    if (!shadows->kinds)
        return;
    if (frame->sample_count > 1) {
        shadows->kinds |= SHADOWS_SOFT;
        choose_disc_points(frame);
    }
    shadows->uniforms = vtr_graph_data(frame->graph, &shadows->maps, sizeof shadows->maps);
}

void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_read(pass, BINDING_SHADOWS, frame->shadows.uniforms);
    vtr_pass_sample(pass, BINDING_SUN_ATLAS, frame->shadows.sun_atlas, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_LAMP_ATLAS, frame->shadows.lamp_atlas, VTR_NEAREST);
    program->constants[CONSTANT_SHADOWS] = frame->shadows.kinds;
}
