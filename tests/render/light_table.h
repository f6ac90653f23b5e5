/* Glowing cards seen from straight above, so that the picture is known exactly: +X is right, and +Z is down. */
#ifndef TESTS_LIGHT_TABLE_H
#define TESTS_LIGHT_TABLE_H
#include "support/stage.h"

#define EYE_HEIGHT_M 4.0
#define EXPECT_FAR(measured, expected, tolerance) assert_true(fabs((measured) - (expected)) > (tolerance))

/* At y = 0, a metre is `px_per_m` pixels. */
static inline void table_look(stage *s, double px_per_m) {
    stage_look(s, 0, 0, EYE_HEIGHT_M, 2 * atan(s->height / 2.0 / px_per_m / EYE_HEIGHT_M) * 180 / PI);
}

static inline vitrine_material table_glow(stage *s, float red, float green, float blue) {
    const vitrine_material material = stage_material(s, 0, 0, 0, 1, 0);
    EXPECT_OK(s, vitrine_material_set(s->scene, material, "emissive", (float[]){red, green, blue}, 3, &s->error));
    return material;
}

static inline vitrine_entity table_card(stage *s, float nits, vitrine_transform transform) {
    return stage_place(s, stage_quad(s), table_glow(s, nits, nits, nits), transform);
}

static inline void table_move(stage *s, vitrine_entity entity, vitrine_transform transform) {
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, entity, &transform, &s->error));
}

/* Of the red light in the picture, in pixels. */
typedef struct {
    double energy, x, y, variance_x, variance_y, peak;
} moments;

static inline moments table_moments(const stage *s) {
    moments m = {0};
    for (uint32_t y = 0; y < s->height; y++) {
        for (uint32_t x = 0; x < s->width; x++) {
            const double light = stage_pixel(s, x, y)[0] * stage_pixel(s, x, y)[3], across = x + 0.5, down = y + 0.5;
            m = (moments){m.energy + light,
                          m.x + light * across,
                          m.y + light * down,
                          m.variance_x + light * across * across,
                          m.variance_y + light * down * down,
                          fmax(m.peak, light)};
        }
    }
    m.x /= m.energy;
    m.y /= m.energy;
    m.variance_x = m.variance_x / m.energy - m.x * m.x;
    m.variance_y = m.variance_y / m.energy - m.y * m.y;
    return m;
}

static inline const uint8_t *table_color(const stage *s, uint32_t x, uint32_t y) {
    return s->color + 4 * ((size_t)y * s->width + x);
}

#endif
