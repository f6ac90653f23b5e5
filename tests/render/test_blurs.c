#include "render/light_table.h"

/* An even smear of length L adds L^2 / 12 to the variance along it. */
static double streak_px(moments blurred, moments sharp) {
    return sqrt(fmax(12 * (blurred.variance_x - sharp.variance_x), 0));
}

static moments after_a_step(stage *s, vitrine_entity card, double step_m) {
    for (int frame = 1; frame >= 0; frame--) {
        table_move(s, card, AT_SCALED(-step_m * frame, 0, 0, 0.125f, 1, 0.25f));
        stage_render(s, VITRINE_FRAME_REALTIME);
    }
    return table_moments(s);
}

static void streak_is_speed_times_shutter(void **state) {
    stage *s = *state;
    table_look(s, 32);
    const vitrine_entity card = table_card(s, 1, AT(0, 0, 0));
    stage_set(s, "camera.shutter_s", "0.04");
    const double step_m = 0.75, speed_px_s = step_m * 32 * 30;
    const moments sharp = after_a_step(s, card, 0);
    EXPECT_FAR(streak_px(after_a_step(s, card, step_m), sharp), speed_px_s * 0.04, 1);
    stage_set(s, "motion_blur", "on");
    for (int step = 1; step <= 2; step++) {
        stage_set(s, "camera.shutter_s", "%g", 0.02 * step);
        const moments blurred = after_a_step(s, card, step_m);
        EXPECT_NEAR(streak_px(blurred, sharp), speed_px_s * 0.02 * step, 1);
        EXPECT_NEAR(blurred.variance_y, sharp.variance_y, 0.5);
        EXPECT_NEAR(blurred.energy / sharp.energy, 1, 0.02);
    }
}

/* The camera spins about its axis, so a card 100 pixels from the middle moves sideways at 100 pixels a radian. */
static void still_has_a_streak(void **state) {
    stage *s = *state;
    s->height = 224;
    table_look(s, 100);
    table_card(s, 1, AT_SCALED(0, 0, 1, 0.02f, 1, 0.02f));
    stage_set(s, "camera.turn_rate", "%g", 3 * 180 / PI);
    stage_set(s, "camera.shutter_s", "0.08");
    stage_render(s, VITRINE_FRAME_STILL);
    const moments sharp = table_moments(s);
    EXPECT_NEAR(sharp.variance_x, 1.25, 0.01);
    stage_set(s, "motion_blur", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(streak_px(table_moments(s), sharp), 100 * 3 * 0.08, 1);
}

static void motion_stays_behind_what_is_nearer(void **state) {
    stage *s = *state;
    table_look(s, 32);
    stage_set(s, "motion_blur", "on");
    stage_set(s, "camera.shutter_s", "0.04");
    table_card(s, 0, AT_SCALED(0.375, 1, 0, 0.1875f, 1, 1));
    after_a_step(s, table_card(s, 1, AT(0, 0, 0)), 0.75);
    assert_true(stage_pixel(s, 39, 32)[0] > 0.15);
    EXPECT_NEAR(stage_pixel(s, 40, 32)[0], 0, 0.001);
}

/* The diameter of the disc that is more than half as bright as its middle. */
static double circle_px(const stage *s) {
    double area = 0;
    for (size_t i = 0; i < (size_t)s->width * s->height; i++)
        area += s->radiance[4 * i] > stage_middle(s)[0] / 2;
    return 2 * sqrt(area / PI);
}

static void blur_circle_is_the_thin_lens_s(void **state) {
    stage *s = *state;
    s->width = s->height = 96;
    stage_set(s, "camera.orbit", "0,0,%g", EYE_HEIGHT_M);
    stage_set(s, "camera.focal_length_mm", "200");
    const double f_m = 0.2, px_per_sensor_m = 96 / 0.024, cases[][2] = {{2, 2.8}, {2, 1.2}, {12, 1}, {3, 1.4}};
    table_card(s, 100, AT_SCALED(0, 0, 0, 0.005f, 1, 0.005f));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const double focus_m = cases[i][0], f_stop = cases[i][1];
        const double diameter_px =
            f_m / f_stop * f_m * fabs(EYE_HEIGHT_M - focus_m) / (EYE_HEIGHT_M * (focus_m - f_m)) * px_per_sensor_m;
        stage_set(s, "camera.focus_distance", "%g", focus_m);
        stage_set(s, "camera.f_stop", "%g", f_stop);
        stage_set(s, "dof", "off");
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_FAR(circle_px(s), diameter_px, 0.06 * diameter_px);
        stage_set(s, "dof", "on");
        stage_render(s, VITRINE_FRAME_STILL);
        const moments m = table_moments(s);
        EXPECT_NEAR(circle_px(s), diameter_px, 0.06 * diameter_px);
        /* The background that shares a texel with the point takes on its radius, and dilutes it a little. */
        EXPECT_NEAR(m.energy / 400, 1, 0.1);
        EXPECT_NEAR(m.variance_x / m.variance_y, 1, 0.02);
    }
}

static void autofocus_keeps_its_subject_sharp(void **state) {
    stage *s = *state;
    table_look(s, 32);
    stage_set(s, "dof", "on");
    stage_set(s, "camera.f_stop", "0.02");
    table_card(s, 1, AT_SCALED(0, -8, 0, 8, 1, 8));
    table_card(s, 0, AT_SCALED(-1, 0, 0, 1, 1, 2));
    stage_set(s, "camera.focus_point", "0.25,0.5");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 31, 32)[0], 0, 0.005);
    EXPECT_NEAR(stage_pixel(s, 32, 32)[0], 1, 0.005);
    /* With the focus on the far card, the near one's edge is soft on both sides. */
    stage_set(s, "camera.focus_point", "0.75,0.5");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 31, 32)[0], 0.45, 0.06);
    EXPECT_NEAR(stage_pixel(s, 32, 32)[0], 0.55, 0.06);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(streak_is_speed_times_shutter), STAGE_TEST(still_has_a_streak),
                                       STAGE_TEST(motion_stays_behind_what_is_nearer),
                                       STAGE_TEST(blur_circle_is_the_thin_lens_s),
                                       STAGE_TEST(autofocus_keeps_its_subject_sharp)};
    return RUN_STAGE_TESTS(tests);
}
