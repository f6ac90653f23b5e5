/* Parts of vtr_gi_add. */
#ifndef VTR_RENDER_GI_STEPS_H
#define VTR_RENDER_GI_STEPS_H
#include "pathtracer/probes/probes.h"
#include "render/frame.h"

/* Gives the probes the frame's sky, suns and fires. `*sky_version` is the dome's. False when memory has run out. */
bool vtr_gi_describe_light(const vtr_frame *frame, vtr_probe_scene *scene, uint64_t *sky_version);
/* Sets the frame's `gi`. The image is kept for a still's later samples. */
void vtr_gi_upload(vtr_frame *frame, const vtr_probe_screen *screen);

#endif
