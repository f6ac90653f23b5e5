#include "render/motion_blur/motion_blur.h"
#include "render/motion_blur/streaks.h"
#include "scene/lens.h"

VTR_SHADER(streaks_frag);
VTR_SHADER(streak_tiles_frag);
VTR_SHADER(streak_neighbours_frag);
VTR_SHADER(motion_blur_frag);

/* A still's taps are shared among its samples. */
enum { SMALLEST_TILE_PX = 16, MOST_TILES_DOWN = 48, REAL_TIME_TAPS = 16, STILL_TAPS = 128, FEWEST_TAPS = 8 };

static vtr_pass *add_pass(const vtr_frame *frame, const vtr_shader *shader, const struct gpu_streaks *push,
                          vtr_image target) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, "motion blur");
    vtr_pass_color(pass, target, VTR_OVERWRITE);
    vtr_pass_push(pass, push, sizeof *push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = shader}, VTR_DEPTH_ANY);
    return pass;
}

static vtr_image tile_image(const vtr_frame *frame, const char *name, uint32_t tile_px) {
    return vtr_graph_image(frame->graph, name, VK_FORMAT_R16G16_SFLOAT, vtr_divide_up(frame->width, tile_px),
                           vtr_divide_up(frame->height, tile_px));
}

vtr_image vtr_motion_blur_add(const vtr_frame *frame, vtr_image radiance) {
    if (!frame->settings->motion_blur || vtr_camera_shutter_s(frame->settings, frame->interval_s) == 0)
        return radiance;
    const uint32_t tile_px = VTR_CLAMP(frame->height / MOST_TILES_DOWN, (uint32_t)SMALLEST_TILE_PX, 64u);
    const uint32_t taps =
        frame->is_still ? VTR_MAX(STILL_TAPS / frame->sample_count, (uint32_t)FEWEST_TAPS) : REAL_TIME_TAPS;
    const struct gpu_streaks push = {.per_motion = vtr_camera_shutter_s(frame->settings, frame->interval_s) /
                                                   frame->interval_s / 2,
                                     .tile_px = (int)tile_px,
                                     .most_taps = (float)taps,
                                     .noise_offset = vtr_halton(frame->sample, 2)};
    const vtr_image streaks = vtr_frame_image(frame, "streaks", VTR_RADIANCE_FORMAT);
    const vtr_image tiles = tile_image(frame, "streak tiles", tile_px);
    const vtr_image neighbours = tile_image(frame, "streak neighbours", tile_px);
    const vtr_image blurred = vtr_frame_image(frame, "motion blurred", VTR_RADIANCE_FORMAT);

    vtr_pass *pass = add_pass(frame, &vtr_shader_streaks_frag, &push, streaks);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_BLUR_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_BLUR_MOTION, frame->motion, VTR_NEAREST);
    vtr_pass_sample(add_pass(frame, &vtr_shader_streak_tiles_frag, &push, tiles), BINDING_BLUR_STREAKS, streaks,
                    VTR_NEAREST);
    vtr_pass_sample(add_pass(frame, &vtr_shader_streak_neighbours_frag, &push, neighbours), BINDING_BLUR_TILES, tiles,
                    VTR_NEAREST);
    pass = add_pass(frame, &vtr_shader_motion_blur_frag, &push, blurred);
    vtr_pass_sample(pass, BINDING_BLUR_RADIANCE, radiance, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_BLUR_STREAKS, streaks, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_BLUR_TILES, neighbours, VTR_NEAREST);
    return blurred;
}
