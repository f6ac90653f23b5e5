/* What the path tracer draws, and when it is chosen. */
#ifndef VTR_PATHTRACER_COVERAGE_H
#define VTR_PATHTRACER_COVERAGE_H
#include "scene/scene.h"

/* By the settings alone. */
bool vtr_settings_ask_for_paths(const vtr_settings *settings);
/* These two are of an updated scene. The second writes a list such as "water, points", which may be empty. */
bool vtr_stills_are_traced(const vitrine_scene *scene);
enum { VTR_LEFT_OUT_BYTES = 192 };
void vtr_name_what_paths_leave_out(const vitrine_scene *scene, char names[VTR_LEFT_OUT_BYTES]);

#endif
