#include "render/reflections/reflections.h"
#include "render/classic/classic.h"
#include "render/debug/views.h"
#include "render/gi/gi.h"
#include "render/reflections/rays.h"
#include "render/shading/shading.h"

VTR_SHADER(reflection_blur_frag);
VTR_SHADER(reflection_rays_frag);
VTR_SHADER(reflection_resolve_frag);
VTR_SHADER(reflection_temporal_frag);

struct vtr_kept_reflections {
    float exposure; /* Of the history. */
};

enum { MOST_BLURRED_LEVELS = 6 };

static vtr_pass *add_step(const vtr_frame *frame, const char *name, vtr_image source) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, name);
    vtr_pass_sample(pass, BINDING_RAYS_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_RAYS_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_RAYS_SOURCE, source, VTR_NEAREST);
    return pass;
}

static vtr_image half_size_image(const vtr_frame *frame, const char *name, VkFormat format) {
    return vtr_graph_image(frame->graph, name, format, vtr_divide_up(frame->width, 2), vtr_divide_up(frame->height, 2));
}

static vtr_image blur_radiance(const vtr_frame *frame) {
    vtr_image_desc desc = {.format = VTR_RADIANCE_FORMAT,
                           .width = vtr_divide_up(frame->width, 2),
                           .height = vtr_divide_up(frame->height, 2)};
    desc.mips = VTR_MIN(vtr_mip_count(desc.width, desc.height), (uint32_t)MOST_BLURRED_LEVELS);
    const vtr_image blurred = vtr_graph_image_with(frame->graph, "blurred radiance", desc);
    for (uint32_t level = 0; level < desc.mips; level++) {
        const vtr_image target = vtr_image_mip(blurred, level);
        vtr_pass *pass = vtr_graph_pass(frame->graph, "blur for reflections");
        vtr_pass_sample(pass, BINDING_RAYS_SOURCE, level == 0 ? frame->radiance : vtr_image_mip(blurred, level - 1),
                        VTR_BILINEAR);
        vtr_pass_color(pass, target, VTR_OVERWRITE);
        vtr_pass_push(pass, (float[]){1 / (float)target.width, 1 / (float)target.height}, sizeof(float[2]));
        vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_reflection_blur_frag}, VTR_DEPTH_ANY);
    }
    return blurred;
}

/* Returns what the history's radiance must be multiplied by. */
static float add_temporal_filter(const vtr_frame *frame, vtr_pass *pass, vtr_image lengths) {
    vtr_pass_sample(pass, BINDING_RAYS_LENGTHS, lengths, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_RAYS_MOTION, frame->motion, VTR_NEAREST);
    const vtr_feedback light = vtr_frame_feedback(frame, "reflections", VTR_RADIANCE_FORMAT);
    const vtr_feedback ages = vtr_frame_feedback(frame, "reflection ages", VK_FORMAT_R8G8_UNORM);
    vtr_pass_sample(pass, BINDING_RAYS_HISTORY, light.before, VTR_BILINEAR);
    vtr_pass_sample(pass, BINDING_RAYS_HISTORY_AGES, ages.before, VTR_NEAREST);
    /* The pass adds to all its targets. */
    vtr_pass_color(pass, light.now, VTR_CLEAR);
    vtr_pass_color(pass, ages.now, VTR_CLEAR);
    vtr_graph_copy_texels(frame->graph, "resolve reflections", light.now, light.kept);
    vtr_graph_copy_texels(frame->graph, "resolve reflections", ages.now, ages.kept);
    struct vtr_kept_reflections *kept = VTR_KEPT(frame, reflections);
    if (!kept)
        return 0;
    const float scale =
        light.before.id && ages.before.id && kept->exposure > 0 ? frame->camera.exposure / kept->exposure : 0;
    kept->exposure = frame->camera.exposure;
    return scale;
}

void vtr_reflections_add(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    if (!settings->ssr || settings->shading != VTR_SHADING_PBR)
        return;
    /* The four pixels take turns, diagonal ones first. */
    struct gpu_rays uniforms = {
        .previous_depth_row = glms_vec4_negate(vtr_matrix_row(&frame->previous_view.view_from_world, 2)),
        .traced_pixel = {{(float)(frame->index & 1), (float)((frame->index ^ frame->index >> 1) & 1)}},
        .max_roughness = settings->ssr_max_roughness};
    const vtr_image rays = half_size_image(frame, "reflected rays", VK_FORMAT_R32G32B32A32_UINT);
    const vtr_image lengths = half_size_image(frame, "ray lengths", VK_FORMAT_R16_SFLOAT);
    const vtr_image blurred = blur_radiance(frame);
    vtr_trace_prepare(frame);
    vtr_pass *pass = add_step(frame, "trace reflections", frame->radiance);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_RAYS_BLURRED, blurred, VTR_TRILINEAR);
    vtr_pass_read_trace(pass, frame);
    vtr_pass_color(pass, rays, VTR_OVERWRITE);
    vtr_pass_color(pass, lengths, VTR_OVERWRITE);
    vtr_pass_push(pass, &uniforms, sizeof uniforms);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_reflection_rays_frag}, VTR_DEPTH_ANY);

    const bool is_temporal = !frame->is_still && settings->ssr_denoise;
    const bool is_alone = settings->debug_view == VIEW_REFLECTIONS;
    const vtr_image occlusion = vtr_gi_remaining_occlusion(frame);
    vtr_program program = {.fragment =
                               is_temporal ? &vtr_shader_reflection_temporal_frag : &vtr_shader_reflection_resolve_frag,
                           .constants[CONSTANT_RAYS] = (settings->ssr_denoise ? RAYS_SHARED : 0) |
                                                       (occlusion.id ? RAYS_OCCLUDED : 0) | (is_alone ? RAYS_ALONE : 0),
                           .blend = VTR_BLEND_ADD};
    if (is_alone)
        frame->reflections.alone = vtr_frame_image(frame, "reflections alone", VTR_RADIANCE_FORMAT);
    pass = add_step(frame, "resolve reflections", rays);
    vtr_pass_color(pass, is_alone ? frame->reflections.alone : frame->radiance, is_alone ? VTR_CLEAR : VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_RAYS_OCCLUSION, occlusion, VTR_NEAREST);
    vtr_pass_read_lighting(pass, frame, &program);
    program.constants[CONSTANT_PROBES] &= ~PROBES_ON_CLEAR;
    if (is_temporal)
        uniforms.history_scale = add_temporal_filter(frame, pass, lengths);
    vtr_pass_push(pass, &uniforms, sizeof uniforms);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_FARTHER);
}
