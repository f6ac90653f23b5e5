#include "render/keep.h"

void *vtr_allocate_once(void *existing, size_t size, vtr_status *status) {
    if (existing)
        return existing;
    void *made = calloc(1, size);
    if (!made)
        (void)vtr_fail_memory(status);
    return made;
}

void vtr_keep_free(vtr_keep *keep, vtr_gpu *gpu) {
    vtr_kept_deform_free(keep->deform);
    vtr_kept_panorama_free(keep->panorama, gpu);
    vtr_kept_particles_free(keep->particles);
    free(keep->frozen_view);
    vtr_kept_lights_free(keep->lights);
    free(keep->lamp_blocks);
    free(keep->cascades);
    vtr_kept_gi_free(keep->gi);
    free(keep->ground);
    free(keep->reflections);
    vtr_kept_translucent_order_free(keep->translucent_order);
    free(keep->taa);
}
