/* Classes, and what an instance covers. */
#include "scene/labels.h"
#include "api/api.h"
#include "scene/silhouette.h"

enum { LONGEST_SIDE = 1 << 16 };

static bool set_class(vitrine_scene *scene, uint32_t slot, uint32_t class_id, vtr_status *status) {
    if (!VTR_REQUIRE(class_id <= VTR_LARGEST_CLASS, "classes run from 0 to %d", VTR_LARGEST_CLASS))
        return false;
    scene->entities.items[slot].class_id = class_id;
    return true;
}

vitrine_result vitrine_entity_set_class(vitrine_scene *scene, vitrine_entity entity, uint32_t class_id,
                                        vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   set_class(scene, slot, class_id, status));
}

static void count_pixel(uint64_t *count, int32_t box_px[4], int32_t x, int32_t y) {
    const int32_t place[] = {x, y};
    for (int axis = 0; axis < 2; axis++) {
        const int32_t first = *count ? VTR_MIN(box_px[axis], place[axis]) : place[axis];
        const int32_t end = *count ? VTR_MAX(box_px[axis] + box_px[axis + 2], place[axis] + 1) : place[axis] + 1;
        box_px[axis] = first;
        box_px[axis + 2] = end - first;
    }
    ++*count;
}

/* The picture decides wherever it can: the instance is where it shows, and is not where nothing does. */
static vitrine_coverage compare(vtr_silhouette *silhouette, const vitrine_picture *instances, uint32_t id) {
    vitrine_coverage coverage = {0};
    const uint32_t *shown = instances->pixels;
    const vtr_pixel_box drawn = silhouette->used;
    for (int32_t y = 0; y < (int32_t)instances->height; y++) {
        for (int32_t x = 0; x < (int32_t)instances->width; x++, shown++) {
            if (*shown == id) {
                vtr_silhouette_cover(silhouette, x, y);
                count_pixel(&coverage.visible_pixels, coverage.visible_box_px, x, y);
            } else if (*shown == 0 && y >= drawn.top && y < drawn.bottom) {
                *vtr_silhouette_at(silhouette, x, y) = 0;
            }
        }
    }
    for (int32_t y = silhouette->used.top; y < silhouette->used.bottom; y++)
        for (int32_t x = silhouette->used.left; x < silhouette->used.right; x++)
            if (*vtr_silhouette_at(silhouette, x, y))
                count_pixel(&coverage.pixels, coverage.box_px, x, y);
    if (coverage.pixels > 0)
        coverage.visible_fraction = (float)((double)coverage.visible_pixels / (double)coverage.pixels);
    return coverage;
}

static bool measure(vitrine_scene *scene, uint32_t slot, const vitrine_picture *instances, uint8_t *mask,
                    vitrine_coverage *out, vtr_status *status) {
    vtr_view view;
    if (!VTR_REQUIRE(instances->content == VITRINE_CONTENT_INSTANCE, "the picture must be one of instances") ||
        !VTR_REQUIRE(VTR_MAX(instances->width, instances->height) <= LONGEST_SIDE, "the picture is too large") ||
        !VTR_REQUIRE(vtr_entity_instance(scene, slot) == slot, "the entity is not an instance, but part of one") ||
        !vtr_find_view(scene, instances->width, instances->height, &view, status))
        return false;
    vtr_silhouette silhouette;
    bool ok = vtr_silhouette_draw(scene, &view, slot, &silhouette) || vtr_fail_memory(status);
    if (ok) {
        const vitrine_coverage coverage = compare(&silhouette, instances, slot + 1);
        ok = VTR_WRITE_SIZED(out, &coverage, vitrine_coverage, visible_box_px);
    }
    for (uint32_t y = 0; ok && mask && y < view.height; y++)
        memcpy(mask + (size_t)y * view.width, vtr_silhouette_at(&silhouette, 0, (int32_t)y), view.width);
    free(silhouette.covered);
    return ok;
}

vitrine_result vitrine_instance_coverage(vitrine_scene *scene, vitrine_entity instance,
                                         const vitrine_picture *instances, uint8_t *mask, vitrine_coverage *coverage,
                                         vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(instances) && VTR_GIVEN(instances->pixels) &&
                   VTR_RESOLVE(entities, instance, &slot) && measure(scene, slot, instances, mask, coverage, status));
}
