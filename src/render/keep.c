#include "render/keep.h"

struct vtr_kept_state {
    struct vtr_kept_state *next;
    const char *name;
    vtr_release_fn release;
    _Alignas(16) uint8_t state[];
};

void *vtr_keep_state(vtr_keep *keep, const char *name, size_t size, vtr_release_fn release) {
    struct vtr_kept_state *kept = keep->first;
    while (kept && strcmp(kept->name, name) != 0)
        kept = kept->next;
    if (!kept && (kept = calloc(1, sizeof *kept + size))) {
        *kept = (struct vtr_kept_state){.next = keep->first, .name = name, .release = release};
        keep->first = kept;
    }
    return kept ? kept->state : NULL;
}

void vtr_keep_free(vtr_keep *keep, vtr_gpu *gpu) {
    while (keep->first) {
        struct vtr_kept_state *kept = keep->first;
        keep->first = kept->next;
        if (kept->release)
            kept->release(gpu, kept->state);
        free(kept);
    }
}
