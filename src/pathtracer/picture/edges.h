/* Feature lines along creases, silhouettes and the borders between parts. */
#ifndef VTR_PATHTRACER_EDGES_H
#define VTR_PATHTRACER_EDGES_H
#include "pathtracer/shot.h"

/* Draws them over a picture of radiance times coverage, if the settings ask for them. */
bool vtr_trace_edges(const vtr_shot *shot, const vtr_settings *settings, vtr_vector *pixels, vtr_status *status);

#endif
