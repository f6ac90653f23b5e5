#include "render/light_table.h"

enum { PX_PER_M = 32 };

static vitrine_transform tilted(double x_m, double height_m, float half_side_m) {
    return (vitrine_transform){.translation_m = {x_m, height_m, 0},
                               .rotation_xyzw = {0, sin(0.1), 0, cos(0.1)},
                               .scale = {half_side_m, 1, half_side_m}};
}

static double rms_error(const stage *s, const float *reference) {
    double sum = 0;
    for (size_t i = 0; i < (size_t)s->width * s->height; i++)
        sum += pow(s->radiance[4 * i] - reference[4 * i], 2);
    return sqrt(sum / s->width / s->height);
}

static float *still_of_64(stage *s) {
    stage_set(s, "samples", "64");
    stage_render(s, VITRINE_FRAME_STILL);
    return stage_keep(s);
}

static void run_frames(stage *s, int count) {
    for (int i = 0; i < count; i++)
        stage_render(s, VITRINE_FRAME_REALTIME);
}

/* A line 0.3 pixels wide has that much light and its true place, wherever in a pixel it lies. */
static void samples_converge_on_coverage(void **state) {
    stage *s = *state;
    table_look(s, PX_PER_M);
    const vitrine_entity line = table_card(s, 1, AT(0, 0, 0));
    for (int step = 0; step < 2; step++) {
        const double offset_px = 0.1 + 0.15 * step;
        table_move(s, line, AT_SCALED(offset_px / PX_PER_M, 0, 0, 0.15f / PX_PER_M, 1, 2));
        free(still_of_64(s));
        EXPECT_NEAR(table_moments(s).energy / s->height, 0.3, 0.02);
        EXPECT_NEAR(table_moments(s).x, 32 + offset_px, 0.17);
    }
    stage_set(s, "samples", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_FAR(table_moments(s).energy / s->height, 0.3, 0.02);
}

static void taa_at_rest_becomes_the_still(void **state) {
    stage *s = *state;
    table_look(s, PX_PER_M);
    table_card(s, 1, tilted(0, 0, 0.6f));
    float *still = still_of_64(s);
    run_frames(s, 2);
    const double aliased = rms_error(s, still);
    stage_set(s, "taa", "on");
    run_frames(s, 8);
    const double early = rms_error(s, still);
    run_frames(s, 56);
    assert_true(rms_error(s, still) < early / 2);
    assert_true(rms_error(s, still) < aliased / 10);
    float *before = stage_keep(s);
    run_frames(s, 1);
    EXPECT_NEAR(stage_difference(s, before), 0, 0.02);
    free(before);
    free(still);
}

static double error_after_sliding(stage *s, vitrine_entity card, const float *still) {
    for (int frame = 20; frame >= 0; frame--) {
        table_move(s, card, tilted(-0.37 * frame / PX_PER_M, 0, 0.6f));
        run_frames(s, 1);
    }
    return rms_error(s, still);
}

static void taa_smooths_what_moves(void **state) {
    stage *s = *state;
    table_look(s, PX_PER_M);
    const vitrine_entity card = table_card(s, 1, tilted(0, 0, 0.6f));
    float *still = still_of_64(s);
    const double aliased = error_after_sliding(s, card, still);
    stage_set(s, "taa", "on");
    assert_true(error_after_sliding(s, card, still) < aliased / 2);
    free(still);
}

/* Red and black stripes are the hard case: a dark red trail would lie among the colours that are there anyway. */
static void taa_smooths_what_moves_over_the_sky(void **state) {
    stage *s = *state;
    stage_set(s, "environment", "0.25,0.25,0.25");
    stage_set(s, "background", "env");
    taa_smooths_what_moves(state);
    EXPECT_NEAR(stage_pixel(s, 0, 0)[0], 0.25, 0.001);
}

static void taa_leaves_no_trail(void **state) {
    stage *s = *state;
    table_look(s, PX_PER_M);
    stage_set(s, "taa", "on");
    const vitrine_mesh quad = stage_quad(s);
    const vitrine_material red = table_glow(s, 1, 0, 0), green = table_glow(s, 0, 1, 0);
    for (int row = -16; row < 16; row++)
        stage_place(s, quad, row % 2 ? red : green, AT_SCALED(0, 0, (row + 0.5) / PX_PER_M, 2, 1, 0.5f / PX_PER_M));
    const vitrine_entity card = stage_place(s, quad, green, AT(0, 0, 0));
    for (int frame = 0; frame <= 14; frame++) {
        table_move(s, card, AT_SCALED((3.0 * frame - 22) / PX_PER_M, 0.01, 0, 0.2f, 1, 0.4f));
        run_frames(s, 1);
    }
    /* The card's back edge is now at x = 45.6. Over two stripes, half of the light is red whatever the jitter. */
    for (uint32_t x = 20; x < 44; x++)
        EXPECT_NEAR(stage_pixel(s, x, 30)[0] + stage_pixel(s, x, 31)[0], 1, 0.1);
    EXPECT_NEAR(stage_pixel(s, 52, 30)[0] + stage_pixel(s, 52, 31)[0], 0, 0.01);
}

static void taa_follows_a_change_and_a_resize(void **state) {
    stage *s = *state;
    table_look(s, PX_PER_M);
    stage_set(s, "taa", "on");
    const vitrine_material material = table_glow(s, 1, 1, 1);
    stage_place(s, stage_quad(s), material, tilted(0, 0, 0.6f));
    run_frames(s, 8);
    stage_property(s, material, "emissive_strength", 0.25f);
    run_frames(s, 1);
    EXPECT_NEAR(stage_middle(s)[0], 0.25, 0.001);
    s->width = 63;
    run_frames(s, 1);
    float *first = stage_keep(s);
    stage_set(s, "taa", "off");
    run_frames(s, 1);
    EXPECT_NEAR(stage_difference(s, first), 0, 0);
    free(first);
}

static double display_error(const stage *s, const float *coverage) {
    double sum = 0;
    for (size_t i = 0; i < (size_t)s->width * s->height; i++)
        sum += pow(s->color[4 * i + 3] / 255.0 - coverage[4 * i + 3], 2);
    return sqrt(sum);
}

static void fxaa_comes_near_the_coverage(void **state) {
    stage *s = *state;
    s->width = 61;
    s->height = 59;
    table_look(s, PX_PER_M);
    stage_set(s, "background", "transparent");
    table_card(s, 1, tilted(0.4, 0, 0.8f));
    float *still = still_of_64(s);
    stage_set(s, "samples", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    const double aliased = display_error(s, still);
    stage_set(s, "fxaa", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(display_error(s, still) < aliased / 2);
    for (size_t i = 0; i < (size_t)s->width * s->height; i++)
        assert_true(s->color[4 * i + 3] == 0 || s->color[4 * i] == 255);
    free(still);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(samples_converge_on_coverage), STAGE_TEST(taa_at_rest_becomes_the_still),
        STAGE_TEST(taa_smooths_what_moves),       STAGE_TEST(taa_smooths_what_moves_over_the_sky),
        STAGE_TEST(taa_leaves_no_trail),          STAGE_TEST(taa_follows_a_change_and_a_resize),
        STAGE_TEST(fxaa_comes_near_the_coverage)};
    return RUN_STAGE_TESTS(tests);
}
