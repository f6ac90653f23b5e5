/* Data outputs: depth, normal, albedo, id and motion of the nearest surface at each pixel's centre. */
#ifndef VTR_RENDER_AOV_H
#define VTR_RENDER_AOV_H
#include "render/frame.h"

enum { VTR_AOV_TARGET_COUNT = 3 };

/* Where a content's channels lie. */
typedef struct {
    uint32_t target;
    size_t texel_bytes, offset;
} vtr_aov_place;

vtr_aov_place vtr_aov_place_of(vitrine_content content);
vtr_image vtr_aov_target(const vtr_frame *frame, uint32_t target, uint32_t width, uint32_t height);
void vtr_aov_add(const vtr_frame *frame, vtr_image targets[VTR_AOV_TARGET_COUNT]);

#endif
