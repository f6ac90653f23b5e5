/* What the suns' and the lamps' shadow maps share. */
#ifndef VTR_RENDER_SHADOW_ATLAS_H
#define VTR_RENDER_SHADOW_ATLAS_H
#include "render/frame.h"

typedef struct {
    const char *name;
    vtr_image image;
    bool is_defined; /* Else its first use clears all of it. */
    bool is_new;     /* It holds nothing of an earlier frame. */
} vtr_shadow_atlas;

vtr_shadow_atlas vtr_shadow_atlas_open(const vtr_frame *frame, const char *name, uint32_t width, uint32_t height);
/* Makes ready an area whose content follows from `key` and the scene. False if `*held` says that it has that already.
 */
bool vtr_shadow_atlas_renew(const vtr_frame *frame, vtr_shadow_atlas *atlas, VkRect2D area, uint64_t key,
                            uint64_t *held);
void vtr_shadow_atlas_draw(vtr_frame *frame, const vtr_shadow_atlas *atlas, const vtr_view *view, VkOffset2D corner);

void vtr_cascades_add(vtr_frame *frame);

#endif
