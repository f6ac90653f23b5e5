/* Ground truth for data sets: instances, classes, and what each instance covers in a picture. An instance is a model,
 * or else an entity that is a root or lies directly below a scene file's root, with all that is below it. */
#ifndef VITRINE_LABELS_H
#define VITRINE_LABELS_H
#include <vitrine/picture.h>

/* The value, up to 9,999,999, that it and what is below it have in a picture of classes. 0: its parent's. */
VITRINE_API vitrine_result vitrine_entity_set_class(vitrine_scene *scene, vitrine_entity entity, uint32_t class_id,
                                                    vitrine_error *error);

/* A box is its left column, its top row, its width and its height; all 0 if there are no pixels. */
typedef struct vitrine_coverage {
    uint32_t struct_size;
    float visible_fraction; /* `visible_pixels` over `pixels`, or 0. */
    /* What it would cover alone, counted as far as one picture beyond each edge. */
    uint64_t pixels;
    int32_t box_px[4];
    uint64_t visible_pixels;
    int32_t visible_box_px[4];
} vitrine_coverage;

/* Measures an instance in a picture of VITRINE_CONTENT_INSTANCE that shows the scene as it now stands. It needs no
 * renderer. `mask` may be NULL; else it gets a byte a pixel, 255 where the instance would show alone and 0 elsewhere.
 * Of lines, points and displacement, only what is visible counts. */
VITRINE_API vitrine_result vitrine_instance_coverage(vitrine_scene *scene, vitrine_entity instance,
                                                     const vitrine_picture *instances, uint8_t *mask,
                                                     vitrine_coverage *coverage, vitrine_error *error);

#endif
