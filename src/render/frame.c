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
    vtr_environment_add(frame);
    vtr_geometry_add(frame);
    vtr_lights_add(frame);
    vtr_shadows_add(frame);
    vtr_deferred_add(frame);
    vtr_sky_add(frame);
    vtr_blended_add(frame);
    vtr_camera_finish(frame);
}
