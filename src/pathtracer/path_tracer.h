/* Turns a request for a still into paths, and those into pictures. It runs on the CPU alone. */
#ifndef VTR_PATHTRACER_PATH_TRACER_H
#define VTR_PATHTRACER_PATH_TRACER_H
#include "scene/scene.h"
#include <vitrine/renderer.h>

typedef struct vtr_path_tracer vtr_path_tracer;

vtr_path_tracer *vtr_path_tracer_create(vtr_warnings warnings); /* NULL when memory has run out. */
void vtr_path_tracer_destroy(vtr_path_tracer *tracer);          /* Accepts NULL. */

/* `desc` has been checked, and is no real-time frame. After any failure the tracer can still be used. */
bool vtr_trace_picture(vtr_path_tracer *tracer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                       vtr_status *status);
/* True if the frame would add paths to the still before it. */
bool vtr_path_tracer_can_refine(const vtr_path_tracer *tracer, const vitrine_scene *scene,
                                const vitrine_frame_desc *desc);
/* Forgets that still. */
void vtr_path_tracer_cut(vtr_path_tracer *tracer);

/* The colour of a frame that was to be presented. Free the pixels whatever the outcome. */
bool vtr_path_tracer_display(const vtr_path_tracer *tracer, const vtr_settings *settings, vtr_bitmap *bitmap,
                             vtr_status *status);
void vtr_path_tracer_stats(const vtr_path_tracer *tracer, vitrine_frame_stats *stats);

#endif
