/* One small job that goes through every layer, for the tests of reliability. It reports errors, and asserts nothing. */
#ifndef TESTS_WORKLOAD_H
#define TESTS_WORKLOAD_H
#include "support/stage.h"

enum { WORKLOAD_SIDE = 24 };

typedef struct {
    uint8_t color[WORKLOAD_SIDE * WORKLOAD_SIDE][4];
    uint32_t ids[WORKLOAD_SIDE * WORKLOAD_SIDE];
} workload_pictures;

/* A textured, animated glTF triangle under a sun. Destroy the scene whatever the result. */
vitrine_result workload_scene(const char *preset, vitrine_scene **scene, vitrine_error *error);
vitrine_result workload_draw(vitrine_renderer *renderer, vitrine_scene *scene, vitrine_frame_kind kind, double time_s,
                             workload_pictures *pictures, vitrine_error *error);
/* Makes the scene, draws a still, and destroys the scene. */
vitrine_result workload_round(vitrine_renderer *renderer, double time_s, workload_pictures *pictures,
                              vitrine_error *error);

/* True under `make test-reliability`. */
bool workload_in_full(void);

#endif
