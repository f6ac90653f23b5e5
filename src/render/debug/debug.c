#include "render/debug/debug.h"
#include "render/debug/meshlet_views.h"
#include "render/debug/views.h"
#include "render/lights/lights.h"
#include "render/shadows/shadows.h"

VTR_SHADER(debug_view_frag);

bool vtr_debug_view_wants_motion(const vtr_settings *settings) {
    return settings->debug_view == VIEW_MOTION;
}

static vtr_image shown_image(const vtr_frame *frame) {
    switch (frame->settings->debug_view) {
    case VIEW_OCCLUSION: return frame->ambient_occlusion;
    case VIEW_REFLECTIONS: return frame->reflections.alone;
    case VIEW_MOTION: return frame->motion;
    default: return (vtr_image){0};
    }
}

vtr_image vtr_debug_view_add(const vtr_frame *frame, vtr_image display) {
    const uint32_t view = frame->settings->debug_view;
    if (view == VIEW_NONE)
        return display;
    const vtr_image shown = shown_image(frame);
    struct {
        float nearest_m, farthest_m;
        uint32_t has_image;
    } push = {.has_image = shown.id != 0};
    vtr_view_depth_range(&frame->view, frame->scene->bounds, &push.nearest_m, &push.farthest_m);
    push.nearest_m = VTR_CLAMP(push.nearest_m, 0, 0.99f * push.farthest_m);

    vtr_program program = {.fragment = &vtr_shader_debug_view_frag, .constants[CONSTANT_VIEW] = view};
    const vtr_image painted = vtr_frame_image(frame, "debug view", VK_FORMAT_R8G8B8A8_UNORM);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "debug view");
    vtr_pass_color(pass, painted, VTR_OVERWRITE);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_sample(pass, BINDING_VIEW_GBUFFER, frame->gbuffer, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_VIEW_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_VIEW_IMAGE, shown, VTR_NEAREST);
    vtr_pass_read_lights(pass, frame, &program);
    vtr_pass_read_shadows(pass, frame, &program);
    vtr_pass_push(pass, &push, sizeof push);
    vtr_pass_fullscreen(pass, &program, VTR_DEPTH_ANY);
    vtr_meshlet_views_add(frame, painted);
    return painted;
}
