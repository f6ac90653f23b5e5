/* Depth, normals, albedo, ids and motion, from one ray through each pixel's centre. */
#ifndef VTR_PATHTRACER_DATA_OUTPUTS_H
#define VTR_PATHTRACER_DATA_OUTPUTS_H
#include "pathtracer/camera.h"
#include <vitrine/renderer.h>

/* Fills those of the frame's pictures that are data. For motion it poses the scene a frame earlier, and then back.
 * In every picture, it blanks the pixels that no ray of a distorting lens reaches. */
bool vtr_trace_data_outputs(const vtr_world *world, const vtr_traced_camera *camera, vitrine_scene *scene,
                            const vitrine_frame_desc *desc, vtr_status *status);

#endif
