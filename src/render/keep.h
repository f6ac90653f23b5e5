/* Host state that techniques keep from frame to frame, for the renderer's life. Each defines its own struct. */
#ifndef VTR_RENDER_KEEP_H
#define VTR_RENDER_KEEP_H
#include "gpu/gpu.h"

/* Each is NULL until it is first asked for. */
typedef struct {
    struct vtr_kept_deform *deform;
    struct vtr_kept_panorama *panorama;
    struct vtr_kept_particles *particles;
    struct vtr_kept_frozen_view *frozen_view;
    struct vtr_kept_lights *lights;
    struct vtr_kept_lamp_blocks *lamp_blocks;
    struct vtr_kept_cascades *cascades;
    struct vtr_kept_gi *gi;
    struct vtr_kept_ground *ground;
    struct vtr_kept_reflections *reflections;
    struct vtr_kept_translucent_order *translucent_order;
    struct vtr_kept_taa *taa;
} vtr_keep;

/* A member, zeroed at first. NULL, with the reason in `status`, when memory has run out. */
#define VTR_KEEP(keep, member, status)                                                                                 \
    ((keep)->member = vtr_allocate_once((keep)->member, sizeof *(keep)->member, status))
void *vtr_allocate_once(void *existing, size_t size, vtr_status *status);

void vtr_keep_free(vtr_keep *keep, vtr_gpu *gpu);

/* Parts of that, for the members that own more than themselves. They accept NULL. */
void vtr_kept_deform_free(struct vtr_kept_deform *w);
void vtr_kept_panorama_free(struct vtr_kept_panorama *s, vtr_gpu *gpu);
void vtr_kept_particles_free(struct vtr_kept_particles *w);
void vtr_kept_lights_free(struct vtr_kept_lights *w);
void vtr_kept_gi_free(struct vtr_kept_gi *state);
void vtr_kept_translucent_order_free(struct vtr_kept_translucent_order *w);

#endif
