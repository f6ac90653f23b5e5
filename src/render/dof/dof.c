#include "render/dof/dof.h"
#include "render/dof/bands.h"
#include "scene/lens.h"

VTR_SHADER(dof_focus_comp);
VTR_SHADER(dof_sort_frag);
VTR_SHADER(dof_blur_frag);
VTR_SHADER(dof_stack_frag);

/* The finest band has the most texels, so it hands over to the next at a smaller radius. */
enum { FINEST_REACH = 4, REACH = 6, MOST_BANDS = 5 };

#define LARGEST_RADIUS 0.12f
#define REFOCUS_S 0.15f

typedef struct {
    vtr_image near, far, sizes, behind; /* See dof_sort.frag and dof_blur.frag. */
} layers;

/* A still focuses once, so that all its samples agree. */
static vtr_buffer focus(const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    bool is_known;
    const vtr_buffer circle = vtr_graph_kept_buffer(frame->graph, "blur circle", sizeof(vec4s), 0, &is_known);
    if (is_known && frame->sample > 0)
        return circle;
    const float focal_length_m = vtr_camera_focal_length_m(settings, &frame->view),
                f_stop = vtr_camera_f_stop(settings);
    const bool is_automatic = isnan(settings->focus_distance_m);
    const struct gpu_focus push = {
        .point = {{(float)settings->focus_point[0], (float)settings->focus_point[1]}},
        .distance_m = is_automatic ? 0 : settings->focus_distance_m,
        .subject_m = vtr_camera_subject_depth_m(frame->scene, &frame->view),
        .focal_length_m = focal_length_m,
        .aperture_px_m = isnan(f_stop) ? 0 : focal_length_m / f_stop / 2 * frame->view.focal_px.y,
        .far_radius_px = VTR_DEFAULT_HORIZON_BLUR * (float)frame->height,
        .old_share = is_automatic && is_known && frame->index > 0 ? expf(-frame->interval_s / REFOCUS_S) : 0};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "depth of field");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_write(pass, BINDING_CIRCLE, circle);
    vtr_pass_sample(pass, BINDING_DOF_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_dof_focus_comp}, 1, 1, 1);
    return circle;
}

static vec2s handover_px(uint32_t band) {
    const float texel_px = (float)(2u << band), reach = band == 0 ? FINEST_REACH : REACH;
    return (vec2s){{(reach - 1) * texel_px, reach * texel_px}};
}

static struct gpu_band describe_band(uint32_t band, uint32_t count) {
    return (struct gpu_band){.first = band == 0 ? (vec2s){{SHARP_RADIUS_PX, BLURRED_RADIUS_PX}} : handover_px(band - 1),
                             .last = band + 1 == count ? (vec2s){{1e6f, 2e6f}} : handover_px(band),
                             .largest_radius_px = handover_px(count - 1).y,
                             .texel_px = 2 << band,
                             .reach = band == 0 ? FINEST_REACH : REACH};
}

static vtr_image add_target(const vtr_frame *frame, vtr_pass *pass, const char *name, int texel_px) {
    const vtr_image image =
        vtr_graph_image(frame->graph, name, VTR_RADIANCE_FORMAT, vtr_divide_up(frame->width, (uint32_t)texel_px),
                        vtr_divide_up(frame->height, (uint32_t)texel_px));
    vtr_pass_color(pass, image, VTR_OVERWRITE);
    return image;
}

static vtr_pass *add_pass(const vtr_frame *frame, const vtr_shader *shader, const struct gpu_band *band) {
    vtr_pass *pass = vtr_graph_pass(frame->graph, "depth of field");
    vtr_pass_push(pass, band, sizeof *band);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = shader}, VTR_DEPTH_ANY);
    return pass;
}

static layers add_layers(const vtr_frame *frame, vtr_pass *pass, int texel_px) {
    layers made = {.near = add_target(frame, pass, "near field", texel_px)};
    made.far = add_target(frame, pass, "far field", texel_px);
    made.sizes = add_target(frame, pass, "field sizes", texel_px);
    return made;
}

static void read_layers(vtr_pass *pass, uint32_t first_binding, const layers *from) {
    vtr_pass_sample(pass, first_binding, from->near, VTR_BILINEAR);
    vtr_pass_sample(pass, first_binding + 1, from->far, VTR_BILINEAR);
    vtr_pass_sample(pass, first_binding + 2, from->sizes, VTR_BILINEAR);
}

/* For a shader that includes circle.glsl. */
static void read_picture(vtr_pass *pass, const vtr_frame *frame, vtr_image radiance, vtr_buffer circle) {
    vtr_pass_read(pass, BINDING_CIRCLE, circle);
    vtr_pass_sample(pass, BINDING_DOF_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_DOF_RADIANCE, radiance, VTR_NEAREST);
}

static layers blur_band(const vtr_frame *frame, vtr_image radiance, vtr_buffer circle, const struct gpu_band *band,
                        const layers *coarser) {
    vtr_pass *pass = add_pass(frame, &vtr_shader_dof_sort_frag, band);
    read_picture(pass, frame, radiance, circle);
    layers sorted = add_layers(frame, pass, band->texel_px);
    sorted.behind = add_target(frame, pass, "behind the near field", band->texel_px);

    pass = add_pass(frame, &vtr_shader_dof_blur_frag, band);
    read_layers(pass, BINDING_DOF_NEAR, &sorted);
    read_layers(pass, BINDING_DOF_COARSE_NEAR, coarser);
    vtr_pass_sample(pass, BINDING_DOF_BEHIND, sorted.behind, VTR_NEAREST);
    return add_layers(frame, pass, band->texel_px);
}

vtr_image vtr_dof_add(const vtr_frame *frame, vtr_image radiance) {
    if (!frame->settings->dof || frame->view.is_parallel)
        return radiance;
    const vtr_buffer circle = focus(frame);
    uint32_t count = 2;
    while (count < MOST_BANDS && handover_px(count - 1).y < LARGEST_RADIUS * (float)frame->height)
        count++;
    layers coarse = {0};
    struct gpu_band band;
    for (uint32_t i = count - 1; i > 0; i--) {
        band = describe_band(i, count);
        coarse = blur_band(frame, radiance, circle, &band, &coarse);
    }
    /* The finest band stays apart, so that what is nearly sharp hides the coarse far field as what is sharp does. */
    band = describe_band(0, count);
    const layers fine = blur_band(frame, radiance, circle, &band, &(layers){0});
    vtr_pass *pass = add_pass(frame, &vtr_shader_dof_stack_frag, &band);
    read_picture(pass, frame, radiance, circle);
    read_layers(pass, BINDING_DOF_NEAR, &fine);
    read_layers(pass, BINDING_DOF_COARSE_NEAR, &coarse);
    return add_target(frame, pass, "defocused", 1);
}
