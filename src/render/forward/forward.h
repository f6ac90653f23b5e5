/* Surfaces that are lit as they are drawn. */
#ifndef VTR_RENDER_FORWARD_H
#define VTR_RENDER_FORWARD_H
#include "render/frame.h"

/* Lights again, with all their lobes, the opaque surfaces that the G-buffer cannot hold. */
void vtr_layered_add(vtr_frame *frame);
/* Draws glass and blended instances. */
void vtr_translucent_add(vtr_frame *frame);

/* Parts of that. */
typedef struct {
    uint32_t instance;
    uint32_t layer; /* Rising along the list. Glass sees the layers before its own, and its own blended items. */
    float scale;    /* From the mesh's units to metres. */
    VkDrawIndexedIndirectCommand command;
} vtr_sorted_item;

/* The glass and blended instances, farthest first; valid for this frame. */
const vtr_sorted_item *vtr_sort_translucent(const vtr_frame *frame, uint32_t *count);

#endif
