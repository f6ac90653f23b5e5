#include "render/taa/taa.h"
#include "render/camera/jitter.h"
#include "render/taa/history.h"

VTR_SHADER(taa_resolve_frag);
VTR_SHADER(taa_rest_frag);
VTR_SHADER(taa_find_tiles_comp);
VTR_SHADER(taa_tile_vert);

/* After a change, clipping goes on for a few frames, since the plain mean would be slow to forget what was there. */
enum { SETTLING_FRAMES = 6, LONGEST_MEAN = 64 };

typedef struct vtr_kept_taa {
    uint64_t signature;
    uint32_t calm_frames; /* How many before this one showed the same. */
    bool is_calm_since_cut;
    float exposure;
} taa_state;

/* A Gaussian's exponent at one pixel. */
#define SOFT_FALLOFF 2.2f

static vec3s soft_weights(float jitter_px) {
    vec3s weights;
    for (int i = 0; i < 3; i++)
        weights.raw[i] = expf(-SOFT_FALLOFF * glm_pow2((float)(i - 1) - jitter_px));
    return glms_vec3_divs(weights, weights.x + weights.y + weights.z);
}

static void fill_weights(struct gpu_taa *taa, vec2s jitter_px) {
    const vec3s columns = vtr_filter_weights(jitter_px.x), rows = vtr_filter_weights(jitter_px.y);
    const vec3s soft_columns = soft_weights(jitter_px.x), soft_rows = soft_weights(jitter_px.y);
    for (int i = 0; i < 9; i++)
        taa->weights[i] =
            (vec2s){{columns.raw[i % 3] * rows.raw[i / 3], soft_columns.raw[i % 3] * soft_rows.raw[i / 3]}};
}

typedef struct {
    vtr_program program;
    vtr_buffer draw, corners;
} tile_list;

static void find_tiles(const vtr_frame *frame, vtr_image radiance, tile_list *tiles) {
    const uint32_t across = vtr_divide_up(frame->width, TAA_TILE_PX), down = vtr_divide_up(frame->height, TAA_TILE_PX);
    tiles->draw = vtr_graph_zeroed_buffer(frame->graph, "TAA draw", sizeof(VkDrawIndirectCommand));
    tiles->corners = vtr_graph_buffer(frame->graph, "TAA tiles", (uint64_t)across * down * sizeof(vec4s));
    vtr_pass *pass = vtr_graph_pass(frame->graph, "taa");
    vtr_pass_sample(pass, BINDING_TAA_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_write(pass, BINDING_TAA_DRAW, tiles->draw);
    vtr_pass_write(pass, BINDING_TAA_TILES, tiles->corners);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_taa_find_tiles_comp},
                      vtr_divide_up(across, TAA_TILES_A_GROUP_SIDE), vtr_divide_up(down, TAA_TILES_A_GROUP_SIDE), 1);
}

static void record_tiles(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const tile_list *tiles = data;
    vtr_cmd_use(cmd, &tiles->program);
    vtr_cmd_draw_indirect(cmd, vtr_pass_span(pass, tiles->draw));
}

/* Without a sky much of the picture is empty, and is left out. */
static vtr_pass *add_resolve(const vtr_frame *frame, vtr_image radiance, vtr_image resolved, vtr_image tracks,
                             vtr_image old_tracks) {
    const bool is_full = frame->environment.sky_comes_first;
    tile_list tiles = {.program = {.fragment = &vtr_shader_taa_resolve_frag,
                                   .constants[CONSTANT_TAA_REACTIVE] = frame->particles.reactive.id != 0}};
    if (!is_full)
        find_tiles(frame, radiance, &tiles);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "taa");
    vtr_pass_color(pass, resolved, is_full ? VTR_OVERWRITE : VTR_CLEAR);
    vtr_pass_color(pass, tracks, is_full ? VTR_OVERWRITE : VTR_CLEAR);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_TAA_TRACKS, old_tracks, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TAA_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TAA_MOTION, frame->motion, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TAA_REACTIVE, frame->particles.reactive, VTR_NEAREST);
    if (is_full) {
        vtr_pass_fullscreen(pass, &tiles.program, VTR_DEPTH_ANY);
        return pass;
    }
    tiles.program.vertex = &vtr_shader_taa_tile_vert;
    vtr_pass_read(pass, BINDING_TAA_TILES, tiles.corners);
    vtr_pass_indirect(pass, tiles.draw);
    vtr_pass_on_record(pass, record_tiles, &tiles, sizeof tiles);
    return pass;
}

static vtr_pass *add_rest(const vtr_frame *frame, vtr_image resolved) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, "taa");
    vtr_pass_color(pass, resolved, VTR_OVERWRITE);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_taa_rest_frag}, VTR_DEPTH_ANY);
    return pass;
}

vtr_image vtr_taa_add(const vtr_frame *frame, vtr_image radiance) {
    if (!frame->camera.has_taa)
        return radiance;
    taa_state *state = VTR_KEPT(frame, taa);
    if (!state)
        return radiance;
    const vtr_feedback picture = vtr_frame_feedback(frame, "TAA history", VTR_RADIANCE_FORMAT);
    const vtr_feedback tracks = vtr_frame_feedback(frame, "TAA tracks", VK_FORMAT_R32_UINT);
    const uint64_t signature = vtr_picture_signature(frame);
    const bool is_calm = picture.before.id && signature == state->signature;
    const float exposure_change = state->exposure > 0 ? frame->camera.exposure / state->exposure : 1;
    *state = (taa_state){.signature = signature,
                         .calm_frames = is_calm ? VTR_MIN(state->calm_frames + 1, LONGEST_MEAN - 1u) : 0,
                         .is_calm_since_cut = !picture.before.id || (is_calm && state->is_calm_since_cut),
                         .exposure = frame->camera.exposure};
    const bool rests = state->is_calm_since_cut || state->calm_frames >= SETTLING_FRAMES;
    const uint32_t frames_averaged = rests ? state->calm_frames : frame->index;
    struct gpu_taa push = {.exposure_change = exposure_change, .least_new_share = 1 / ((float)frames_averaged + 1)};
    fill_weights(&push, frame->camera.jitter_px);

    vtr_pass *pass =
        rests ? add_rest(frame, picture.now) : add_resolve(frame, radiance, picture.now, tracks.now, tracks.before);
    vtr_pass_sample(pass, BINDING_TAA_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_TAA_HISTORY, picture.before, VTR_BILINEAR);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_graph_copy_texels(frame->graph, "taa", picture.now, picture.kept);
    if (!rests)
        vtr_graph_copy_texels(frame->graph, "taa", tracks.now, tracks.kept);
    return picture.now;
}
