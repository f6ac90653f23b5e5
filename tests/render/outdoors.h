/* Emitters, water and weather for tests. */
#ifndef TESTS_NATURE_OUTDOORS_H
#define TESTS_NATURE_OUTDOORS_H
#include "support/stage.h"
#include <vitrine/nature.h>

#define NUMBERS(...) (float[]){__VA_ARGS__}, sizeof((float[]){__VA_ARGS__}) / sizeof(float)
#define SET_EMITTER(s, entity, name, ...)                                                                              \
    EXPECT_OK(s, vitrine_emitter_set((s)->scene, entity, name, NUMBERS(__VA_ARGS__), &(s)->error))
#define SET_WATER(s, entity, name, ...)                                                                                \
    EXPECT_OK(s, vitrine_water_set((s)->scene, entity, name, NUMBERS(__VA_ARGS__), &(s)->error))
#define SET_WEATHER(s, name, ...) EXPECT_OK(s, vitrine_weather_set((s)->scene, name, NUMBERS(__VA_ARGS__), &(s)->error))

static inline vitrine_entity place_nothing(stage *s, vitrine_transform transform) {
    return stage_place(s, (vitrine_mesh){0}, (vitrine_material){0}, transform);
}

/* A parallel view of `height_m`, from `phi_deg` below overhead on the side of +Z, at the origin. */
static inline void look_parallel(stage *s, double phi_deg, float height_m) {
    const double phi = phi_deg * PI / 180, pitch = phi - PI / 2;
    const vitrine_entity eye =
        place_nothing(s, (vitrine_transform){.translation_m = {0, 10 * cos(phi), 10 * sin(phi)},
                                             .rotation_xyzw = {sin(pitch / 2), 0, 0, cos(pitch / 2)}});
    EXPECT_OK(s, vitrine_entity_set_camera(
                     s->scene, eye, VITRINE_CAMERA_DESC(.orthographic_height_m = height_m, .near_m = 1, .far_m = 20),
                     &s->error));
    stage_set(s, "background", "transparent");
}

/* The mean of one channel over the pixels from (left, top) up to (right, bottom). */
static inline double mean_over(const stage *s, int channel, uint32_t left, uint32_t top, uint32_t right,
                               uint32_t bottom) {
    double sum = 0;
    for (uint32_t y = top; y < bottom; y++)
        for (uint32_t x = left; x < right; x++)
            sum += stage_pixel(s, x, y)[channel];
    return sum / ((right - left) * (bottom - top));
}

#endif
