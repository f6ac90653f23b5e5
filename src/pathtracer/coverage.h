/* What the path tracer draws, and when it is chosen. */
#ifndef VTR_PATHTRACER_COVERAGE_H
#define VTR_PATHTRACER_COVERAGE_H
#include "scene/scene.h"

/* In the order of the setting's choices. */
enum { VTR_RENDERER_AUTO, VTR_RENDERER_RASTER, VTR_RENDERER_PATH };
enum { VTR_WIDEST_TRACED = 16384, VTR_MOST_TRACED_PIXELS = 1 << 25 };

static inline bool vtr_paths_can_fill(uint32_t width, uint32_t height) {
    return width <= VTR_WIDEST_TRACED && height <= VTR_WIDEST_TRACED && width * height <= VTR_MOST_TRACED_PIXELS;
}

/* By the settings alone. */
bool vtr_settings_ask_for_paths(const vtr_settings *settings);
/* These two are of an updated scene. The second writes a list such as "water, points", which may be empty. */
bool vtr_stills_are_traced(const vitrine_scene *scene);
enum { VTR_LEFT_OUT_BYTES = 192 };
void vtr_name_what_paths_leave_out(const vitrine_scene *scene, char names[VTR_LEFT_OUT_BYTES]);

#endif
