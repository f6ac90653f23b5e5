/* The pixels that an instance would cover alone, its amodal mask, rasterised on the host. That is far cheaper than a
 * frame for each instance, and can reach beyond the picture's edges. */
#ifndef VTR_SCENE_SILHOUETTE_H
#define VTR_SCENE_SILHOUETTE_H
#include "scene/view.h"

typedef struct {
    int32_t left, top, right, bottom; /* The last two lie outside. */
} vtr_pixel_box;

typedef struct {
    vtr_pixel_box canvas; /* In the view's pixels: the picture, and as much again on each side. */
    vtr_pixel_box used;   /* Nothing outside this is covered. */
    uint8_t *covered;     /* Owned; a byte for each pixel of the canvas. */
} vtr_silhouette;

static inline uint8_t *vtr_silhouette_at(const vtr_silhouette *s, int32_t x, int32_t y) {
    return s->covered + (size_t)(y - s->canvas.top) * (size_t)(s->canvas.right - s->canvas.left) + (x - s->canvas.left);
}

/* Marks a pixel of the canvas. */
void vtr_silhouette_cover(vtr_silhouette *s, int32_t x, int32_t y);
/* Of an updated scene. False when memory has run out. Free the pixels either way. */
bool vtr_silhouette_draw(const vitrine_scene *scene, const vtr_view *view, uint32_t instance, vtr_silhouette *out);

#endif
