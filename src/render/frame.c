/* The whole frame, in order. A step that is switched off declares nothing, and hands on the image that it was given. */
#include "render/frame.h"
#include "render/bloom/bloom.h"
#include "render/camera/camera.h"
#include "render/classic/classic.h"
#include "render/debug/debug.h"
#include "render/deform/deform.h"
#include "render/display/display.h"
#include "render/distortion/distortion.h"
#include "render/dof/dof.h"
#include "render/edges/edges.h"
#include "render/environment/environment.h"
#include "render/exposure/exposure.h"
#include "render/forward/forward.h"
#include "render/fxaa/fxaa.h"
#include "render/geometry/geometry.h"
#include "render/gi/gi.h"
#include "render/lights/lights.h"
#include "render/motion_blur/motion_blur.h"
#include "render/occlusion/occlusion.h"
#include "render/particles/particles.h"
#include "render/points/eye_dome.h"
#include "render/reflections/reflections.h"
#include "render/shading/shading.h"
#include "render/shadows/shadows.h"
#include "render/splats/splats.h"
#include "render/taa/taa.h"
#include "render/water/water.h"
#include "render/weather/weather.h"

/* Leaves this sample's light in the frame's `radiance`. */
static void draw_scene(vtr_frame *frame) {
    vtr_camera_begin(frame);
    vtr_deform_add(frame);
    vtr_environment_add(frame);
    vtr_weather_begin(frame);
    vtr_particles_simulate(frame);

    vtr_geometry_add(frame);
    vtr_lights_add(frame);
    vtr_shadows_add(frame);
    vtr_gi_add(frame);
    vtr_occlusion_add(frame);
    if (frame->settings->shading == VTR_SHADING_PBR) {
        vtr_deferred_add(frame);
        vtr_layered_add(frame);
    } else {
        vtr_classic_shading_add(frame);
    }
    vtr_eye_dome_add(frame);
    vtr_sky_add(frame);
    vtr_ground_add(frame);
    vtr_reflections_add(frame);

    vtr_translucent_begin(frame);
    vtr_water_add(frame);
    vtr_splats_add(frame);
    vtr_translucent_add_unrefracted(frame);
    vtr_particles_draw(frame);
    vtr_translucent_finish(frame);
    vtr_edges_add(frame);
}

void vtr_frame_declare(vtr_frame *frame) {
    frame->instances = vtr_import_instances(frame);
    draw_scene(frame);

    vtr_image image = vtr_taa_add(frame, frame->radiance);
    image = vtr_late_sky_add(frame, image);
    /* The blurs go by depth, which has no mean, so each sample of a still has its own. */
    image = vtr_dof_add(frame, image);
    image = vtr_motion_blur_add(frame, image);
    image = vtr_accumulate_add(frame, image);
    if (!vtr_frame_is_last_sample(frame))
        return;

    frame->radiance = vtr_automatic_exposure_add(frame, image);
    frame->glow = vtr_bloom_add(frame, frame->radiance);
    image = vtr_tonemap_add(frame, frame->radiance, frame->glow);
    image = vtr_fxaa_add(frame, image);
    image = vtr_debug_view_add(frame, image);
    frame->display = vtr_distortion_add(frame, image, VK_FORMAT_R8G8B8A8_UNORM);
}
