/* Drawing the sorted instances, in steps. */
#ifndef VTR_RENDER_SORTED_DRAWS_H
#define VTR_RENDER_SORTED_DRAWS_H
#include "render/geometry/geometry.h"

typedef struct vtr_sorted_item {
    uint32_t instance;
    uint32_t layer; /* Rising along the list. Glass sees the layers before its own. */
    float scale;    /* From the mesh's units to metres. */
    VkDrawIndexedIndirectCommand command;
} vtr_sorted_item;

/* The glass and blended instances, farthest first; valid for this frame. */
const vtr_sorted_item *vtr_sort_translucent(const vtr_frame *frame, uint32_t *count);

typedef enum {
    VTR_STEP_DIMMING = 1, /* Blended surfaces, clear thin glass, and the far side of a volume. */
    VTR_STEP_FAR_GLASS = 2,
    VTR_STEP_NEAR_GLASS = 4
} vtr_sorted_step;

typedef struct {
    const vtr_frame *frame;
    const vtr_sorted_item *items;
    uint32_t count;
    uint32_t steps; /* Those to draw. */
    bool nearest_first;
    vtr_buffer keys; /* The k-buffer's, if the shader wants them. */
    vtr_mesh_style style;
} vtr_sorted_draws;

/* False if nothing would be drawn. `features` gets the MATERIAL_* of all that would. */
bool vtr_sorted_draws_any(const vtr_sorted_draws *draws, uint32_t *features);
/* Makes `pass`, whose targets the caller declares, draw them. */
void vtr_pass_draw_sorted(vtr_pass *pass, const vtr_sorted_draws *draws);

#endif
