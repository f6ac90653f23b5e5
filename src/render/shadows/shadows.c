#include "render/shadows/shadows.h"
#include "render/shadows/atlas.h"

#define GOLDEN_ANGLE_RAD 2.39996323f

enum { TAA_CYCLE = 8 }; /* About as many frames as TAA averages. */

/* Over all the samples these cover a light's disc evenly, so penumbras converge while the maps stay as they are. */
static void choose_disc_points(uint32_t sample, uint32_t sample_count, vec4s *points, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const float radius = sqrtf(((float)(i * sample_count + sample) + 0.5f) / (float)(count * sample_count));
        const float angle_rad = sample_count > 1 ? GOLDEN_ANGLE_RAD * (float)sample + 2 * VTR_PI * vtr_halton(i, 2)
                                                 : GOLDEN_ANGLE_RAD * (float)i;
        points[i] = vtr_vec4(radius * cosf(angle_rad), radius * sinf(angle_rad), radius, 0);
    }
}

static void describe_camera(const vtr_frame *frame, struct gpu_shadows *maps) {
    const float error_px = frame->settings->lod ? frame->settings->lod_error_px : 0;
    const float stray = (frame->sample_count > 1 ? error_px / 2 : error_px) / frame->view.focal_px.y;
    maps->eye_world = glms_vec3(frame->view.world_from_view.col[3]);
    maps->stray_m = frame->view.is_parallel ? (vec2s){{stray, 0}} : (vec2s){{0, stray}};
}

void vtr_shadows_add(vtr_frame *frame) {
    vtr_frame_shadows *shadows = &frame->shadows;
    vtr_cascades_add(frame);
    shadows->kinds = (shadows->sun_atlas.id ? SHADOWS_OF_SUNS : 0) |
                     (shadows->lamp_atlas.id ? SHADOWS_OF_LAMPS | shadows->kinds : 0);
    if (!shadows->kinds)
        return;
    const uint32_t sample_count = frame->camera.has_taa ? TAA_CYCLE : frame->sample_count;
    const uint32_t sample = frame->index % sample_count;
    shadows->kinds |= sample_count > 1 ? SHADOWS_SOFT : SHADOWS_UNAVERAGED;
    shadows->kinds |= frame->camera.has_taa ? SHADOWS_TEMPORAL : 0;
    choose_disc_points(sample, sample_count, shadows->maps.disc, PENUMBRA_TAPS);
    choose_disc_points(sample, sample_count, shadows->maps.wide_disc,
                       sample_count > 1 ? WIDE_PENUMBRA_TAPS : UNAVERAGED_PENUMBRA_TAPS);
    describe_camera(frame, &shadows->maps);
    shadows->uniforms = vtr_graph_data(frame->graph, &shadows->maps, sizeof shadows->maps);
}

void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    vtr_pass_read(pass, BINDING_SHADOWS, frame->shadows.uniforms);
    vtr_pass_sample(pass, BINDING_SUN_ATLAS, frame->shadows.sun_atlas, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_LAMP_ATLAS, frame->shadows.lamp_atlas, VTR_NEAREST);
    program->constants[CONSTANT_SHADOWS] = frame->shadows.kinds;
}
