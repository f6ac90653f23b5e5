/* The stage, set for exact path tracing. */
#ifndef TESTS_TRACING_H
#define TESTS_TRACING_H
#include "support/stage.h"

static inline int tracing_begin_test(void **state) {
    stage_begin_test(state);
    stage *s = *state;
    s->width = s->height = 16;
    stage_set(s, "renderer", "path");
    stage_set(s, "denoise", "off");
    stage_set(s, "path.adaptive", "off");
    stage_set(s, "samples", "64");
    stage_set(s, "background", "env");
    return 0;
}

#define TRACING_TEST(function) cmocka_unit_test_setup(function, tracing_begin_test)
#define RUN_TRACING_TESTS(tests) (getenv("VITRINE_WITHOUT_EMBREE") ? 77 : RUN_STAGE_TESTS(tests))

/* Draws a still, and gives the mean of one channel over the picture. */
static inline double traced_mean(stage *s, int channel) {
    stage_render(s, VITRINE_FRAME_STILL);
    double sum = 0;
    for (size_t i = 0; i < (size_t)s->width * s->height; i++)
        sum += s->radiance[4 * i + (size_t)channel];
    return sum / (s->width * s->height);
}

static inline void set_color(stage *s, vitrine_material material, const char *name, float red, float green,
                             float blue) {
    EXPECT_OK(s, vitrine_material_set(s->scene, material, name, (float[]){red, green, blue}, 3, &s->error));
}

static inline vitrine_material lambert(stage *s, float albedo) {
    const vitrine_material material = stage_material(s, albedo, albedo, albedo, 1, 0);
    stage_property(s, material, "specular", 0);
    return material;
}

static inline vitrine_material glowing(stage *s, float nits) {
    const vitrine_material material = lambert(s, 0);
    set_color(s, material, "emissive", nits, nits, nits);
    return material;
}

static inline vitrine_material glass(stage *s, float ior, bool is_solid) {
    const vitrine_material material = stage_material(s, 1, 1, 1, 0, 0);
    stage_property(s, material, "transmission", 1);
    stage_property(s, material, "ior", ior);
    stage_property(s, material, "thickness", is_solid ? 1 : 0);
    return material;
}

#endif
