/* A scene and a validating renderer for tests. Each helper fails the test if the library reports an error. */
#ifndef TESTS_STAGE_H
#define TESTS_STAGE_H
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vitrine/vitrine.h>

#define PI 3.14159265358979323846

typedef struct {
    vitrine_renderer *renderer; /* One for the whole program, since pipelines are slow to build. */
    vitrine_scene *scene;       /* New for each test: preset fast, no light, exposure 1, no FXAA, a linear curve. */
    vitrine_error error;
    uint32_t width, height; /* 64 x 64 unless a test changes them. */
    float *radiance;        /* The last pictures. */
    uint8_t *color;
} stage;

int stage_begin(void **state);
int stage_end(void **state);
int stage_begin_test(void **state);
/* Inside a test, `stage *s = *state;`. */
#define STAGE_TEST(function) cmocka_unit_test_setup(function, stage_begin_test)
#define RUN_STAGE_TESTS(tests) cmocka_run_group_tests(tests, stage_begin, stage_end)

#define EXPECT_OK(s, call) stage_expect_ok(s, call, __FILE__, __LINE__)
void stage_expect_ok(stage *s, vitrine_result result, const char *file, int line);
/* NaN fails. */
#define EXPECT_NEAR(measured, expected, tolerance)                                                                     \
    stage_expect_near(measured, expected, tolerance, #measured, __FILE__, __LINE__)
void stage_expect_near(double measured, double expected, double tolerance, const char *what, const char *file,
                       int line);

void stage_set(stage *s, const char *name, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* The eye is at target + r (sin phi sin theta, cos phi, sin phi cos theta). */
void stage_look(stage *s, double theta_deg, double phi_deg, double r_m, double fov_deg);

/* All span -1 to 1. The quad lies in y = 0 and faces up, with UV (0, 0) at x = z = -1. */
vitrine_mesh stage_quad(stage *s);
vitrine_mesh stage_box(stage *s);
vitrine_mesh stage_ball(stage *s, uint32_t steps);
vitrine_material stage_material(stage *s, float red, float green, float blue, float roughness, float metallic);
void stage_property(stage *s, vitrine_material material, const char *name, float value);
vitrine_entity stage_place(stage *s, vitrine_mesh mesh, vitrine_material material, vitrine_transform transform);
#define AT(x, y, z) ((vitrine_transform){.translation_m = {x, y, z}})
#define AT_SCALED(x, y, z, sx, sy, sz) ((vitrine_transform){.translation_m = {x, y, z}, .scale = {sx, sy, sz}})
/* The sun stands `phi_deg` from overhead, towards +Z. */
vitrine_entity stage_sun(stage *s, double phi_deg, float lux);
vitrine_entity stage_lamp(stage *s, vitrine_transform transform, float candela, float range_m);

/* Fills both pictures. */
void stage_render(stage *s, vitrine_frame_kind kind);
const float *stage_pixel(const stage *s, uint32_t x, uint32_t y);
const float *stage_middle(const stage *s);
/* A copy of the radiance, which the caller frees, and the greatest difference from one. */
float *stage_keep(const stage *s);
double stage_difference(const stage *s, const float *kept);
vitrine_frame_stats stage_stats(stage *s);

/* In [0, 1). */
double random_share(uint64_t *seed);
/* A file of the shared test material, valid until the next call. Skips the test if that is not there. */
const char *shared_path(const char *name);

#endif
