/* Each debug view shows what the scene was built to hold. */
#include "support/stage.h"

static const uint8_t *show(stage *s, const char *view, uint32_t x, uint32_t y) {
    stage_set(s, "debug_view", "%s", view);
    stage_render(s, VITRINE_FRAME_REALTIME);
    return s->color + 4 * (y * s->width + x);
}

static void expect_middle(stage *s, const char *view, int red, int green, int blue) {
    const uint8_t *color = show(s, view, 32, 32);
    if (abs(color[0] - red) > 1 || abs(color[1] - green) > 1 || abs(color[2] - blue) > 1)
        fail_msg("%s shows %d, %d, %d", view, color[0], color[1], color[2]);
}

/* 0, 1 or 2 for red, green or blue. */
static int strongest(const uint8_t *color) {
    return color[0] > color[1] && color[0] > color[2] ? 0 : color[1] > color[2] ? 1 : 2;
}

static void channels_show_the_material(void **state) {
    stage *s = *state;
    const vitrine_material material = stage_material(s, 1, 0.2158f, 0, 0.2f, 0.6f);
    EXPECT_OK(s, vitrine_material_set(s->scene, material, "emissive", (float[]){0, 0.2158f, 1}, 3, &s->error));
    const vitrine_entity quad = stage_place(s, stage_quad(s), material, AT(0, 0, 0));
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 0, 10, 2 * atan(0.032) * 180 / PI); /* A pixel is a centimetre. */
    expect_middle(s, "base_color", 255, 128, 0);
    expect_middle(s, "normal", 128, 255, 128);
    expect_middle(s, "geometric_normal", 128, 255, 128);
    expect_middle(s, "roughness", 51, 51, 51);
    expect_middle(s, "metallic", 153, 153, 153);
    expect_middle(s, "material_occlusion", 255, 255, 255);
    expect_middle(s, "emissive", 0, 128, 255);
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, quad, &AT(0.04, 0, -0.02), &s->error));
    expect_middle(s, "motion", 191, 96, 128);
}

static void distance_shows_in_depth_and_cascades(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT_SCALED(0, 0, 0, 100, 1, 100));
    stage_sun(s, 0, 1);
    stage_look(s, 0, 70, 3, 70);
    const int near = show(s, "depth", 32, 63)[0], far = show(s, "depth", 32, 17)[0];
    assert_true(near > far + 80);
    assert_int_equal(strongest(show(s, "cascades", 32, 63)), 0);
    assert_int_equal(strongest(show(s, "cascades", 32, 23)), 1);
    assert_int_equal(strongest(show(s, "cascades", 32, 17)), 2);
}

static void lights_are_counted(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    stage_look(s, 0, 0, 3, 30);
    for (int count = 1; count <= 16; count++) {
        stage_lamp(s, AT(0, 0, 0), 1, 0.1f);
        assert_int_equal(strongest(show(s, "lights", 32, 32)), count <= 4 ? 2 : count <= 12 ? 1 : 0);
    }
    assert_int_equal(s->color[0], s->color[2]);
}

/* How many pixels of a ball's middle differ sharply from the one above. */
static int borders(stage *s, const char *view) {
    int count = 0;
    for (const uint8_t *at = show(s, view, 32, 20); at < s->color + 4 * 64 * 44; at += 4 * 64)
        count += abs(at[0] - at[-4 * 64]) + abs(at[1] - at[1 - 4 * 64]) + abs(at[2] - at[2 - 4 * 64]) > 60;
    return count;
}

static void draws_show_their_meshlet_level_and_phase(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    stage_place(s, stage_ball(s, 96), white, AT(0, 0, 0));
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 90, 5, 25);
    stage_set(s, "lod", "off");
    assert_true(borders(s, "meshlets") >= 2);
    assert_int_equal(borders(s, "lod"), 0);
    assert_int_equal(strongest(show(s, "lod", 32, 32)), 1);
    stage_set(s, "lod", "on");
    stage_set(s, "lod.error_px", "2");
    assert_int_not_equal(strongest(show(s, "lod", 32, 32)), 1);

    /* Once a wall has hidden the ball, only the late phase can find it again. */
    assert_int_equal(strongest(show(s, "culling_phase", 32, 32)), 1);
    const vitrine_entity wall = stage_place(s, stage_box(s), white, AT_SCALED(0, 0, 2, 2, 2, 0.1));
    show(s, "culling_phase", 32, 32);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, wall, &s->error));
    assert_int_equal(strongest(show(s, "culling_phase", 32, 32)), 0);
}

static void wires_follow_the_visible_edges(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    stage_place(s, stage_quad(s), white, AT(0, 0, 0));
    stage_place(s, stage_ball(s, 16), white, AT_SCALED(0, -1, 0, 0.5, 0.5, 0.5));
    stage_look(s, 0, 0, 4, 20);
    show(s, "wireframe", 0, 0);
    for (int i = 0; i < 64 * 64; i++)
        if (abs(i % 64 - i / 64) != 1)
            assert_int_equal(s->color[4 * i] < 64, i % 64 == i / 64);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(channels_show_the_material),
                                       STAGE_TEST(distance_shows_in_depth_and_cascades), STAGE_TEST(lights_are_counted),
                                       STAGE_TEST(draws_show_their_meshlet_level_and_phase),
                                       STAGE_TEST(wires_follow_the_visible_edges)};
    return RUN_STAGE_TESTS(tests);
}
