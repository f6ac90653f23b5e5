/* Jobs that go through every layer, for the tests of reliability. They report errors, and assert nothing. */
#ifndef TESTS_WORKLOAD_H
#define TESTS_WORKLOAD_H
#include "support/stage.h"

enum { WORKLOAD_SIDE = 24 };

typedef struct {
    uint8_t color[WORKLOAD_SIDE * WORKLOAD_SIDE][4];
    uint32_t ids[WORKLOAD_SIDE * WORKLOAD_SIDE];
} workload_pictures;

typedef enum {
    WORKLOAD_SMALL,  /* A textured, skinned and morphed glTF triangle under a sun, at preset fast. */
    WORKLOAD_WIDE,   /* That with glass, blending, a lamp, fire and water, at preset best with every effect. */
    WORKLOAD_TRACED, /* The wide one, by the path tracer. */
    WORKLOAD_GLOBE   /* The snow globe, snowing, at preset balanced. */
} workload;

/* Destroy the scene whatever the result. */
vitrine_result workload_scene(workload kind, vitrine_scene **scene, vitrine_entity *root, vitrine_error *error);
/* Adds the content again, all of it under `root`. */
vitrine_result workload_fill(workload kind, vitrine_scene *scene, vitrine_entity *root, vitrine_error *error);
vitrine_result workload_draw(vitrine_renderer *renderer, vitrine_scene *scene, vitrine_frame_kind kind, double time_s,
                             workload_pictures *pictures, vitrine_error *error);
/* Makes the scene, draws a still, and destroys the scene. */
vitrine_result workload_round(workload kind, vitrine_renderer *renderer, double time_s, workload_pictures *pictures,
                              vitrine_error *error);

/* True under `make test-reliability`. */
bool workload_in_full(void);

#endif
