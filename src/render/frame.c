/* The frame, in order. */
#include "render/frame.h"
#include "render/forward/forward.h"
#include "render/geometry/geometry.h"
#include "render/shading/shading.h"

void vtr_frame_declare(vtr_frame *frame) {
    const vtr_device_scene *content = frame->content;
    frame->instances = vtr_graph_import_buffer(
        frame->graph, "instances",
        (vtr_gpu_span){content->instance_buffer, 0, content->instances.count * sizeof(struct gpu_instance)});
    vtr_camera_begin(frame);
    vtr_deform_add(frame);
    vtr_environment_add(frame);
    vtr_weather_begin(frame);
    vtr_particles_simulate(frame);
    vtr_geometry_add(frame);
    vtr_lights_add(frame);
    vtr_shadows_add(frame);
    vtr_occlusion_add(frame);
    if (!vtr_classic_shading_add(frame)) {
        vtr_indirect_add(frame);
        vtr_deferred_add(frame);
    }
    vtr_sky_add(frame);
    vtr_reflections_add(frame);
    vtr_translucent_add(frame);
    vtr_camera_finish(frame);
    vtr_debug_view_add(frame);
}
