/* Pictures on their way to the caller, and what the host does to them last, whichever renderer drew them. */
#ifndef VTR_API_DELIVERY_H
#define VTR_API_DELIVERY_H
#include "render/rasteriser.h"
#include "scene/labels.h"

/* It holds all that it needs of the scene, which may have changed by the time that the pixels come. */
typedef struct {
    vitrine_picture pictures[VTR_MAX_PICTURES]; /* As a renderer is asked for them. */
    vtr_labels labels[VTR_MAX_PICTURES];        /* Empty unless those ids are to be relabelled. */
    uint32_t picture_count;
    bool premultiplies;
} vtr_delivery;

/* Before the frame is drawn, after it, and once the pixels have come. */
void vtr_delivery_begin(vtr_delivery *delivery, const vitrine_frame_desc *desc);
bool vtr_delivery_note_scene(vtr_delivery *delivery, const vitrine_frame_desc *desc, const vitrine_scene *scene,
                             vtr_status *status);
void vtr_delivery_finish(const vtr_delivery *delivery);
void vtr_delivery_free(vtr_delivery *delivery);

#endif
