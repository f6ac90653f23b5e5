/* The volumes of glass that a path is inside. Where they overlap, as a drink does its glass, the last entered counts.
 */
#ifndef VTR_PATHTRACER_MEDIA_H
#define VTR_PATHTRACER_MEDIA_H
#include "pathtracer/world/materials.h"

enum { VTR_MOST_MEDIA = 8 };

typedef struct {
    const vtr_traced_material *entered[VTR_MOST_MEDIA];
    uint32_t count;
} vtr_media;

/* NULL is air. */
static inline const vtr_traced_material *vtr_media_current(const vtr_media *media) {
    return media->count > 0 ? media->entered[media->count - 1] : NULL;
}

static inline bool vtr_media_hold(const vtr_media *media, const vtr_traced_material *material) {
    for (uint32_t i = 0; i < media->count; i++)
        if (media->entered[i] == material)
            return true;
    return false;
}

/* Through a face of solid glass: in by its front, or out by its back. */
static inline void vtr_media_cross(vtr_media *media, const vtr_traced_material *material, bool is_back) {
    if (!is_back) {
        media->count = VTR_MIN(media->count + 1, (uint32_t)VTR_MOST_MEDIA);
        media->entered[media->count - 1] = material;
        return;
    }
    for (uint32_t i = media->count; i-- > 0;) {
        if (media->entered[i] == material) {
            for (media->count--; i < media->count; i++)
                media->entered[i] = media->entered[i + 1];
            return;
        }
    }
}

/* `hue` runs from -1 for red to 1 for blue. */
static inline float vtr_medium_ior(const vtr_traced_material *medium, float hue) {
    return medium ? VTR_MAX(medium->ior + hue * vtr_material_ior_spread(medium->source), 1) : 1;
}

#endif
