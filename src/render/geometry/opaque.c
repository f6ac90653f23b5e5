/* Two-phase occlusion culling: draw what last frame's depth does not hide, then what the new depth shows to have been
 * wrongly left out. A stale or missing pyramid costs time, never a pixel. */
#include "render/geometry/geometry.h"
#include "render/visibility/visibility.h"

VTR_SHADER(gbuffer_frag);
VTR_SHADER(gbuffer_motion_frag);

enum { SMALL_SCENE_INSTANCES = 32, SMALL_SCENE_TRIANGLES = 200000 };

static void draw(vtr_frame *frame, uint32_t phase, bool depth_only) {
    const bool follows_prepass = frame->settings->depth_prepass && !depth_only;
    vtr_mesh_style style = {.raster = {.depth_test = follows_prepass ? VTR_DEPTH_SAME : VTR_DEPTH_NEARER_OR_SAME,
                                       .writes_depth = !follows_prepass},
                            .unused_textures = ~(((2u << SLOT_HEIGHT) - 1) | 1u << SLOT_SPECULAR_COLOR),
                            .unused_features = MATERIAL_LAYERS & ~MATERIAL_GLOSSINESS,
                            .clip_from_world = frame->camera.clip_from_world};
    vtr_pass *pass = vtr_graph_pass(frame->graph, depth_only ? "depth prepass" : "gbuffer");
    vtr_pass_depth(pass, frame->depth, follows_prepass ? VTR_READ_ONLY : phase == 0 ? VTR_CLEAR : VTR_PRESERVE);
    style.program.constants[CONSTANT_IS_PREPASS] = depth_only;
    if (!depth_only) {
        style.program.fragment = frame->motion.id ? &vtr_shader_gbuffer_motion_frag : &vtr_shader_gbuffer_frag;
        style.program.constants[CONSTANT_MOTION] = frame->motion.id != 0;
        vtr_pass_color(pass, frame->gbuffer, phase == 0 ? VTR_OVERWRITE : VTR_PRESERVE);
        if (frame->motion.id)
            vtr_pass_color(pass, frame->motion, phase == 0 ? VTR_CLEAR : VTR_PRESERVE);
    }
    vtr_pass_draw_meshes(pass, frame, &style, &frame->visibility.phases[phase]);
}

/* A still of one lone model hides too little to repay the pipelines and the pyramids. */
static bool culls_hidden(const vtr_frame *frame) {
    const vtr_device_scene *content = frame->content;
    const bool is_small =
        content->instances.count <= SMALL_SCENE_INSTANCES && content->triangle_count <= SMALL_SCENE_TRIANGLES;
    return frame->settings->cull_occlusion && !(frame->is_still && (frame->sample_count == 1 || is_small));
}

void vtr_geometry_add(vtr_frame *frame) {
    frame->depth = vtr_frame_image(frame, "depth", VK_FORMAT_D32_SFLOAT);
    frame->gbuffer = vtr_frame_image(frame, "gbuffer", VK_FORMAT_R32G32B32A32_UINT);
    if (frame->camera.wants_motion)
        frame->motion = vtr_frame_image(frame, "motion", VK_FORMAT_R16G16_SFLOAT);
    const bool prepass = frame->settings->depth_prepass;
    const vtr_image_desc pyramid_desc = vtr_pyramid_desc(frame->width, frame->height);
    vtr_image old_pyramid = {0}, pyramid = {0};
    if (culls_hidden(frame))
        pyramid = vtr_graph_history(frame->graph, "depth pyramid", pyramid_desc, &old_pyramid);

    vtr_draw_list *phases = frame->visibility.phases;
    vtr_cull_request request = {.name = "cull",
                                .tests = CULL_FRUSTUM | CULL_CONES | (old_pyramid.id ? CULL_EARLY : 0),
                                .classes = CLASS_DEFERRED,
                                .is_one_sample = frame->sample_count == 1,
                                .view = &frame->view,
                                .clip_from_world = frame->camera.clip_from_world,
                                .pyramid = old_pyramid,
                                .pyramid_clip_from_world =
                                    glms_mat4_mul(vtr_view_projection(&frame->previous_view, frame->camera.jitter_px),
                                                  frame->previous_view.view_from_world)};
    phases[0] = vtr_cull(frame, &request);
    draw(frame, 0, prepass);
    if (old_pyramid.id) {
        request.tests = CULL_FRUSTUM | CULL_CONES | CULL_LATE;
        request.pyramid = pyramid;
        request.pyramid_clip_from_world = request.clip_from_world;
        request.early = &phases[0];
        vtr_pyramid_build(frame->graph, frame->depth, request.pyramid);
        phases[1] = vtr_cull(frame, &request);
        draw(frame, 1, prepass);
    }
    for (uint32_t phase = 0; prepass && phase < (old_pyramid.id ? 2u : 1u); phase++)
        draw(frame, phase, false);
    if (pyramid.id && !(frame->is_still && vtr_frame_is_last_sample(frame))) {
        if (old_pyramid.id)
            vtr_pyramid_renew(frame->graph, frame->depth, pyramid, &phases[1]);
        else
            vtr_pyramid_build(frame->graph, frame->depth, pyramid);
    }
}
