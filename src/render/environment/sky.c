/* The environment as the background. */
#include "render/atmosphere/atmosphere.h"
#include "render/environment/environment.h"

VTR_SHADER(sky_frag);

/* TAA skips empty tiles, and round a model that is seen from outside most are, until the sky is in them. Glass and
 * water show the sky, so it cannot wait for them. */
bool vtr_sky_can_follow_taa(const vtr_frame *frame) {
    const vtr_box bounds = frame->scene->bounds;
    const vec3s eye = glms_vec3(frame->view.world_from_view.col[3]);
    const bool is_amid = eye.x > bounds.min.x && eye.x < bounds.max.x && eye.z > bounds.min.z && eye.z < bounds.max.z;
    return frame->camera.has_taa && !is_amid && !(frame->content->classes & CLASS_GLASS) &&
           frame->scene->nature.waters.count == 0;
}

static vtr_pass *add_pass(const vtr_frame *frame, vtr_image over_it) {
    const float blur = frame->settings->background_blur;
    vtr_program program = {
        .fragment = &vtr_shader_sky_frag,
        .constants = {[CONSTANT_BACKGROUND_BLURRED] = blur > 0, [CONSTANT_BACKGROUND_AFTER_TAA] = over_it.id != 0}};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "sky");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read_environment(pass, frame, &program);
    vtr_pass_sample(pass, BINDING_BACKGROUND_PANORAMA, frame->environment.panorama, VTR_PANORAMA);
    vtr_pass_sample(pass, BINDING_BACKGROUND_IN_FRONT, over_it, VTR_NEAREST);
    vtr_pass_push(pass, &blur, sizeof blur);
    vtr_pass_fullscreen(pass, &program, over_it.id ? VTR_DEPTH_ANY : VTR_DEPTH_SAME);
    return pass;
}

void vtr_sky_add(vtr_frame *frame) {
    if (frame->environment.sky_comes_first && (frame->settings->background_blur > 0 || !vtr_atmosphere_draw(frame))) {
        vtr_pass *pass = add_pass(frame, (vtr_image){0});
        vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
        vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    }
}

vtr_image vtr_late_sky_add(const vtr_frame *frame, vtr_image radiance) {
    if (!frame->environment.sky_follows_taa)
        return radiance;
    const vtr_image with_sky = vtr_frame_image(frame, "radiance with sky", VTR_RADIANCE_FORMAT);
    vtr_pass_color(add_pass(frame, radiance), with_sky, VTR_OVERWRITE);
    return with_sky;
}
