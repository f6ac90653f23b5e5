#include "render/taa/taa.h"

VTR_SHADER(taa_resolve_frag);
VTR_SHADER(taa_rest_frag);

/* After a change, clipping goes on for a few frames, since the plain mean would be slow to forget what was there. */
enum { SETTLING_FRAMES = 6, LONGEST_MEAN = 64 };

typedef struct {
    uint64_t signature;
    uint32_t calm_frames; /* How many before this one showed the same. */
    bool is_calm_since_cut;
    float exposure;
} taa_state;

void vtr_taa_add(vtr_frame *frame) {
    taa_state *state = vtr_frame_state(frame, "taa", sizeof *state, NULL);
    if (!state)
        return;
    const vtr_image_desc desc = {.format = VTR_RADIANCE_FORMAT,
                                 .width = frame->width,
                                 .height = frame->height,
                                 .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    vtr_image history, old_tracks;
    const vtr_image resolved = vtr_graph_history(frame->graph, "TAA history", desc, &history);
    const vtr_image tracks = vtr_graph_history(frame->graph, "TAA tracks", desc, &old_tracks);
    const uint64_t signature = vtr_picture_signature(frame);
    const bool is_calm = history.id && signature == state->signature;
    const float exposure_change = state->exposure > 0 ? frame->camera.exposure / state->exposure : 1;
    *state = (taa_state){.signature = signature,
                         .calm_frames = is_calm ? VTR_MIN(state->calm_frames + 1, LONGEST_MEAN - 1u) : 0,
                         .is_calm_since_cut = !history.id || (is_calm && state->is_calm_since_cut),
                         .exposure = frame->camera.exposure};
    const bool rests = state->is_calm_since_cut || state->calm_frames >= SETTLING_FRAMES;
    /* The least share of the new frame in the result. In motion, history that is this young counts for less. */
    const float push[] = {exposure_change, rests                         ? 1 / (float)(state->calm_frames + 1)
                                           : frame->index < LONGEST_MEAN ? 1 / (float)(frame->index + 1)
                                                                         : 0};

    vtr_pass *pass = vtr_graph_pass(frame->graph, "taa");
    vtr_pass_color(pass, resolved, VTR_OVERWRITE);
    vtr_pass_sample(pass, 1, frame->radiance, VTR_NEAREST);
    vtr_pass_sample(pass, 2, history, VTR_BILINEAR);
    if (!rests) {
        vtr_pass_color(pass, tracks, VTR_OVERWRITE);
        vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
        vtr_pass_sample(pass, 3, old_tracks, VTR_NEAREST);
        vtr_pass_sample(pass, 4, frame->depth, VTR_NEAREST);
        vtr_pass_sample(pass, 5, frame->motion, VTR_NEAREST);
    }
    vtr_pass_push(pass, push, sizeof push);
    vtr_pass_fullscreen(pass,
                        &(vtr_program){.fragment = rests ? &vtr_shader_taa_rest_frag : &vtr_shader_taa_resolve_frag},
                        VTR_DEPTH_ANY);
    frame->radiance = resolved;
}
