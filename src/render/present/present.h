/* Putting frames on the window. This has a graph of its own, so that showing a frame again leaves histories alone. */
#ifndef VTR_RENDER_PRESENT_H
#define VTR_RENDER_PRESENT_H
#include "asset/image/image.h"
#include "render/frame.h"
#include <vitrine/window.h>

typedef struct {
    vtr_graph *graph;
    vtr_gpu_image *shown, *overlay_texture;
    vtr_bitmap waiting_texture;
} vtr_presenter;

/* Keeps the frame's `display`, to be shown. */
void vtr_presenter_keep(vtr_presenter *presenter, const vtr_frame *frame);
/* The same for a picture that the host has made. */
void vtr_presenter_upload(vtr_presenter *presenter, vtr_gpu *gpu, const vtr_bitmap *picture);
/* Records the drawing of the window; submitting then presents it. */
bool vtr_presenter_record(vtr_presenter *presenter, vtr_gpu *gpu, vtr_cmd *cmd, const vitrine_present_desc *desc);
void vtr_presenter_free(vtr_presenter *presenter, vtr_gpu *gpu);

#endif
