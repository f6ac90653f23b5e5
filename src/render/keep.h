/* Host state that a technique keeps from frame to frame, by name, for the renderer's life. */
#ifndef VTR_RENDER_KEEP_H
#define VTR_RENDER_KEEP_H
#include "gpu/gpu.h"

typedef void (*vtr_release_fn)(vtr_gpu *gpu, void *state);

typedef struct {
    struct vtr_kept_state *first;
} vtr_keep;

/* Zeroed at first; NULL when memory has run out. `release` (may be NULL) frees what it owns. */
void *vtr_keep_state(vtr_keep *keep, const char *name, size_t size, vtr_release_fn release);
void vtr_keep_free(vtr_keep *keep, vtr_gpu *gpu);

#endif
