#include "render/bloom/bloom.h"
#include "scene/formulas/display.h"

VTR_SHADER(bloom_extract_frag);
VTR_SHADER(bloom_resample_frag);

typedef struct {
    vec2s uv_per_px, tap_uv;
    float share;
} resampling;

struct gpu_bloom_threshold vtr_bloom_threshold(const vtr_settings *settings) {
    const float knee = bloom_knee(settings->bloom_threshold);
    return (struct gpu_bloom_threshold){
        .knee = knee, .knee_curvature = bloom_curvature(knee), .strength = settings->bloom_strength};
}

static vtr_image half_of(const vtr_frame *frame, vtr_image image) {
    return vtr_graph_image(frame->graph, "glow", VTR_RADIANCE_FORMAT, vtr_divide_up(image.width, 2),
                           vtr_divide_up(image.height, 2));
}

/* Sizes are rounded up, so the scale is given and not taken from them: each texel then hands on all of its light. */
static void resample(const vtr_frame *frame, vtr_image from, vtr_image to, float scale, float share) {
    const vec2s texel_uv = {{1 / (float)from.width, 1 / (float)from.height}};
    const resampling push = {glms_vec2_scale(texel_uv, scale), glms_vec2_scale(texel_uv, scale > 1 ? 0.75f : 0.6f),
                             share};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "bloom");
    vtr_pass_sample(pass, BINDING_BLOOM_SOURCE, from, VTR_BILINEAR);
    vtr_pass_color(pass, to, share < 1 ? VTR_PRESERVE : VTR_CLEAR);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_bloom_resample_frag, .blend = VTR_BLEND_OVER},
                        VTR_DEPTH_ANY);
}

vtr_image vtr_bloom_add(const vtr_frame *frame, vtr_image radiance) {
    if (!frame->settings->bloom || frame->settings->bloom_strength == 0)
        return (vtr_image){0};
    const struct gpu_bloom_threshold threshold = vtr_bloom_threshold(frame->settings);
    vtr_image levels[BLOOM_MOST_LEVELS] = {half_of(frame, radiance)};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "bloom");
    vtr_pass_sample(pass, BINDING_BLOOM_SOURCE, radiance, VTR_NEAREST);
    vtr_pass_color(pass, levels[0], VTR_OVERWRITE);
    vtr_pass_push(pass, &threshold, sizeof threshold);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_bloom_extract_frag}, VTR_DEPTH_ANY);
    uint32_t last = 0;
    do {
        levels[last + 1] = half_of(frame, levels[last]);
        resample(frame, levels[last], levels[last + 1], 2, 1);
        last++;
    } while (last + 1 < BLOOM_MOST_LEVELS &&
             VTR_MIN(levels[last].width, levels[last].height) >= 2 * BLOOM_FEWEST_TEXELS);
    /* Every level from the quarter size down ends with an equal share. */
    for (uint32_t level = last; level > 1; level--)
        resample(frame, levels[level], levels[level - 1], 0.5f, 1 - 1 / (float)(last - level + 2));
    return levels[1];
}
