/* Under even light, a matte surface's radiance is its unoccluded share. */
#include "support/stage.h"

static vitrine_material begin(stage *s) {
    stage_set(s, "environment", "1,1,1");
    stage_set(s, "ssao", "on");
    stage_set(s, "ssao.quality", "medium");
    return stage_material(s, 1, 1, 1, 1, 0);
}

static double change_from_occlusion(stage *s) {
    stage_set(s, "ssao", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    float *without = stage_keep(s);
    stage_set(s, "ssao", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    const double change = stage_difference(s, without);
    free(without);
    return change;
}

static void a_plane_is_open_from_any_side(void **state) {
    stage *s = *state;
    const vitrine_material white = begin(s);
    stage_place(s, stage_quad(s), white, (vitrine_transform){.rotation_xyzw = {0.06, 0, 0.08, 0.995}});
    for (int phi_deg = 0; phi_deg <= 80; phi_deg += 20) {
        stage_look(s, phi_deg, phi_deg, 2, 70);
        EXPECT_NEAR(change_from_occlusion(s), 0, 0.005);
    }
}

/* A floor with a wall along z = 0, seen from 45 degrees: the crease runs across the middle. */
static void build_corner(stage *s, double size_m) {
    const vitrine_material white = begin(s);
    stage_place(s, stage_quad(s), white, AT_SCALED(0, 0, 0, size_m, size_m, size_m));
    stage_place(s, stage_box(s), white, AT_SCALED(0, 0, -size_m, size_m, size_m, size_m));
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 45, 2 * size_m, 20);
    s->width = s->height = 128;
}

static double row_mean(stage *s, uint32_t y) {
    stage_render(s, VITRINE_FRAME_STILL);
    double sum = 0;
    for (uint32_t x = 40; x < 88; x++)
        sum += stage_pixel(s, x, y)[1] / 48.0;
    return sum;
}

static void a_wall_hides_half_the_sky(void **state) {
    stage *s = *state;
    build_corner(s, 1);
    stage_set(s, "ssao.radius", "10");
    EXPECT_NEAR(row_mean(s, 64), 0.5, 0.08); /* The row that touches the wall. */
    stage_set(s, "ssao.quality", "ultra");
    stage_set(s, "ssao.resolution", "full");
    EXPECT_NEAR(row_mean(s, 64), 0.5, 0.04);
    stage_set(s, "ssao", "off");
    EXPECT_NEAR(row_mean(s, 64), 1, 0.01);
}

/* Occlusion is even along a crease, so pixels at one distance from it agree, wherever the coarse grid falls. */
static void half_resolution_shows_no_steps(void **state) {
    stage *s = *state;
    build_corner(s, 1);
    stage_set(s, "samples", "8");
    stage_set(s, "ssao.resolution", "full");
    stage_look(s, 10, 70, 2, 20);
    stage_render(s, VITRINE_FRAME_STILL);
    float *full = stage_keep(s);
    stage_set(s, "ssao.resolution", "half");
    stage_render(s, VITRINE_FRAME_STILL);
    double steepest = 0;
    for (uint32_t y = 50; y < 78; y++) {
        for (uint32_t x = 30; x < 98; x++) {
            const size_t i = 4 * ((size_t)y * s->width + x);
            const double step = (s->radiance[i + 4] - full[i + 4]) - (s->radiance[i] - full[i]);
            steepest = fmax(steepest, fabs(step));
        }
    }
    free(full);
    EXPECT_NEAR(steepest, 0, 0.014);
}

/* The step's riser is a few pixels high and dark, and its top edge runs across the middle. */
static void shade_stops_at_an_edge(void **state) {
    stage *s = *state;
    const vitrine_material white = begin(s);
    stage_place(s, stage_quad(s), white, AT(0, -0.04, 0));
    stage_place(s, stage_box(s), white, AT(0, -1, -1));
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 45, 2, 20);
    s->width = s->height = 128;
    assert_true(row_mean(s, 67) < 0.8);
    EXPECT_NEAR(row_mean(s, 63), 1, 0.02);
}

static void the_default_suits_any_scale(void **state) {
    stage *s = *state;
    double shares[3];
    for (int i = 0; i < 3; i++) {
        stage_begin_test(state);
        build_corner(s, pow(1000, i - 1));
        shares[i] = row_mean(s, 66);
        EXPECT_NEAR(shares[i], shares[0], 0.01);
        EXPECT_NEAR(row_mean(s, 100), 1, 0.01);
    }
    assert_true(shares[0] < 0.8);
}

static void direct_light_is_left_alone(void **state) {
    stage *s = *state;
    build_corner(s, 1);
    stage_sun(s, 45, 3);
    stage_set(s, "shadows", "off");
    stage_set(s, "environment", "0.001,0.001,0.001");
    EXPECT_NEAR(change_from_occlusion(s), 0, 0.002);
}

static void what_is_far_in_front_leaves_no_halo(void **state) {
    stage *s = *state;
    const vitrine_material white = begin(s);
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, white, AT(0, 0, 0));
    stage_place(s, quad, white, AT_SCALED(0, 0.5, 0, 0.2, 1, 0.2));
    stage_look(s, 0, 0, 3, 30);
    EXPECT_NEAR(change_from_occlusion(s), 0, 0.005);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_plane_is_open_from_any_side),      STAGE_TEST(a_wall_hides_half_the_sky),
        STAGE_TEST(half_resolution_shows_no_steps),     STAGE_TEST(shade_stops_at_an_edge),
        STAGE_TEST(the_default_suits_any_scale),        STAGE_TEST(direct_light_is_left_alone),
        STAGE_TEST(what_is_far_in_front_leaves_no_halo)};
    return RUN_STAGE_TESTS(tests);
}
