/* Screen-space reflections in a metal floor. */
#include "support/stage.h"

#define FOV_DEG 40.0
#define PHI_DEG 70.0
#define EYE_M 6.0

/* A glowing red box of side 1 stands on the floor, with its front at z = 0. */
static vitrine_material build(stage *s, float roughness, vitrine_entity *box) {
    const vitrine_material floor = stage_material(s, 1, 1, 1, roughness, 1), red = stage_material(s, 0, 0, 0, 1, 1);
    EXPECT_OK(s, vitrine_material_set(s->scene, red, "emissive", (float[]){1, 0, 0}, 3, &s->error));
    stage_place(s, stage_quad(s), floor, AT_SCALED(0, 0, 0, 6, 1, 6));
    *box = stage_place(s, stage_box(s), red, AT_SCALED(0, 0.5, -0.5, 0.5, 0.5, 0.5));
    stage_set(s, "environment", "0,0,0.5");
    stage_set(s, "ssr", "on");
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, PHI_DEG, EYE_M, FOV_DEG);
    s->width = s->height = 96;
    return floor;
}

/* Pixels to a metre at height `y` above the origin. */
static double scale_at(const stage *s, double y) {
    return s->height / 2.0 / tan(FOV_DEG * PI / 360) / (EYE_M - y * cos(PHI_DEG * PI / 180));
}

static double red_below_the_middle(const stage *s) {
    double sum = 0;
    for (uint32_t y = 48; y < 96; y++)
        sum += stage_pixel(s, 48, y)[0];
    return sum;
}

static void a_mirror_shows_the_box_where_geometry_puts_it(void **state) {
    stage *s = *state;
    build(s, 0, &(vitrine_entity){0});
    stage_set(s, "samples", "8");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(red_below_the_middle(s), sin(PHI_DEG * PI / 180) * scale_at(s, -1), 1);
    double width_px = 0, middle_px = 0;
    for (uint32_t x = 0; x < 96; x++) {
        width_px += stage_pixel(s, x, 58)[0];
        middle_px += stage_pixel(s, x, 58)[0] * (x + 0.5);
    }
    EXPECT_NEAR(width_px, scale_at(s, -0.5), 1.5);
    EXPECT_NEAR(middle_px / width_px, 48, 0.5);
    /* The box takes the blue sky's place, and beside it the sky stays. */
    EXPECT_NEAR(stage_pixel(s, 48, 58)[0], 1, 0.02);
    EXPECT_NEAR(stage_pixel(s, 48, 58)[2], 0, 0.02);
    EXPECT_NEAR(stage_pixel(s, 20, 58)[2], 0.5, 0.01);

    stage_set(s, "ssr", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(red_below_the_middle(s), 0, 0.5);
}

/* The box is as red as the sky is, so whichever a ray meets, the floor must show the same red. */
static void no_light_is_counted_twice(void **state) {
    stage *s = *state;
    const vitrine_material floor = build(s, 0, &(vitrine_entity){0});
    stage_set(s, "environment", "1,0,1");
    for (int step = 0; step < 4; step++) {
        stage_property(s, floor, "roughness", 0.2f * (float)step);
        stage_render(s, VITRINE_FRAME_STILL);
        for (uint32_t i = 50 * 96; i < 96 * 96; i++)
            EXPECT_NEAR(s->radiance[4 * i], 1, 0.03);
        assert_true(stage_pixel(s, 48, 51)[2] < 0.7);
    }
}

typedef struct {
    double mean, variance;
} flicker;

/* Of the red in front of the box, from frame to frame once the history has filled. */
static flicker measure_flicker(stage *s, int settling, int frames) {
    enum { SIDE = 28 };
    double sums[SIDE * SIDE] = {0}, squares[SIDE * SIDE] = {0};
    for (int frame = -settling; frame < frames; frame++) {
        stage_render(s, VITRINE_FRAME_REALTIME);
        for (uint32_t i = 0; frame >= 0 && i < SIDE * SIDE; i++) {
            const double red = stage_pixel(s, 34 + i % SIDE, 50 + i / SIDE)[0];
            sums[i] += red / frames;
            squares[i] += red * red / frames;
        }
    }
    flicker result = {0};
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        result.mean += sums[i] / (SIDE * SIDE);
        result.variance += (squares[i] - sums[i] * sums[i]) * frames / (frames - 1) / (SIDE * SIDE);
    }
    return result;
}

static void rough_reflections_hold_still_without_taa(void **state) {
    stage *s = *state;
    const vitrine_material floor = build(s, 0, &(vitrine_entity){0});
    for (int step = 1; step <= 3; step++) {
        stage_property(s, floor, "roughness", 0.2f * (float)step);
        stage_set(s, "ssr.denoise", "off");
        const flicker one_ray = measure_flicker(s, 0, 8);
        stage_set(s, "ssr.denoise", "on");
        const flicker filtered = measure_flicker(s, 12, 20);
        print_message("roughness %.1f: variance %.2g for one ray, %.2g filtered (1/%.0f); means %.3f and %.3f\n",
                      0.2 * step, one_ray.variance, filtered.variance, one_ray.variance / filtered.variance,
                      one_ray.mean, filtered.mean);
        assert_true(one_ray.variance > 0.01 && filtered.variance < one_ray.variance / 10);
        EXPECT_NEAR(filtered.mean / one_ray.mean, 1, 0.1);
    }
}

static void a_mirror_keeps_no_trail(void **state) {
    stage *s = *state;
    vitrine_entity box;
    build(s, 0, &box);
    for (int frame = 0; frame < 8; frame++)
        stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(red_below_the_middle(s) > 15);
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, box, &AT_SCALED(1.5, 0.5, -0.5, 0.5, 0.5, 0.5), &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    EXPECT_NEAR(red_below_the_middle(s), 0, 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_mirror_shows_the_box_where_geometry_puts_it), STAGE_TEST(no_light_is_counted_twice),
        STAGE_TEST(rough_reflections_hold_still_without_taa), STAGE_TEST(a_mirror_keeps_no_trail)};
    return RUN_STAGE_TESTS(tests);
}
