/* Where shadows end, how soft they are, and when their maps are drawn. */
#include "support/stage.h"

static bool ran(stage *s, const char *pass) {
    const vitrine_frame_stats stats = stage_stats(s);
    for (uint32_t i = 0; i < stats.pass_count; i++)
        if (strcmp(stats.pass_ms[i].name, pass) == 0)
            return true;
    return false;
}

/* A floor, and at height 1 a roof from z = 0 to 1 that the eye does not see, since it faces down. */
static vitrine_entity build_roof(stage *s, vitrine_entity parent) {
    const vitrine_mesh quad = stage_quad(s);
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    vitrine_entity roof;
    EXPECT_OK(s, vitrine_entity_create(s->scene,
                                       VITRINE_ENTITY_DESC(.parent = parent, .mesh = quad, .material = white,
                                                           .transform = AT_SCALED(0, 0, 0, 3, 1, 3)),
                                       &roof, &s->error));
    EXPECT_OK(s, vitrine_entity_create(s->scene,
                                       VITRINE_ENTITY_DESC(.parent = parent, .mesh = quad, .material = white,
                                                           .transform = AT_SCALED(0, 1, 0.5, 1, -1, 0.5)),
                                       &roof, &s->error));
    stage_set(s, "shadows.lamps", "8");
    return roof;
}

/* From overhead; a pixel is a centimetre, and z grows down the picture. */
static void look_down_at(stage *s, double z_m) {
    stage_set(s, "camera.target", "0,0,%g", z_m);
    stage_look(s, 0, 0, 10, 2 * atan(0.032) * 180 / PI);
}

/* The share of the light that arrives in each row, and the sum of those. */
static double lit_rows(stage *s, double shares[64]) {
    stage_set(s, "shadows", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    for (uint32_t y = 0; y < 64; y++)
        shares[y] = stage_pixel(s, 32, y)[0];
    stage_set(s, "shadows", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    double sum = 0;
    for (uint32_t y = 0; y < 64; y++)
        sum += shares[y] = stage_pixel(s, 32, y)[0] / shares[y];
    return sum;
}

/* From (0, 2, 0.5), the roof's edge falls on z = -0.5. */
static void lamp_and_spot_shadows_end_where_geometry_says(void **state) {
    stage *s = *state;
    build_roof(s, (vitrine_entity){0});
    look_down_at(s, -0.5);
    const vitrine_entity lamp = stage_lamp(s, (vitrine_transform){{0, 2, 0.5}, {-0.5, 0.06, 0.03, 0.8634}, {0}}, 10, 0);
    const vitrine_light_desc *kinds[] = {
        VITRINE_LIGHT_DESC(.intensity = 10), VITRINE_LIGHT_DESC(.intensity = 10, .range_m = 4),
        VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SPOT, .intensity = 10, .outer_cone_rad = 0.6f),
        VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SPOT, .intensity = 10, .outer_cone_rad = 1.5f)};
    double shares[64];
    for (int i = 0; i < 4; i++) {
        EXPECT_OK(s, vitrine_entity_set_light(s->scene, lamp, kinds[i], &s->error));
        EXPECT_NEAR(lit_rows(s, shares), 32, 1.5);
        EXPECT_NEAR(shares[26], 1, 1e-3);
        EXPECT_NEAR(shares[38], 0, 1e-3);
    }
    stage_set(s, "shadows.lamps", "0");
    EXPECT_NEAR(lit_rows(s, shares), 64, 0.01);
}

/* The same scene and its camera are turned every way, which takes the edge through all faces of the cube. */
static void every_face_of_the_cube_agrees(void **state) {
    stage *s = *state;
    const vitrine_entity world = stage_place(s, (vitrine_mesh){0}, (vitrine_material){0}, AT(0, 0, 0));
    build_roof(s, world);
    vitrine_entity lamp, eye;
    EXPECT_OK(s, vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.parent = world, .transform = AT(0, 2, 0.5)),
                                       &lamp, &s->error));
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, lamp, VITRINE_LIGHT_DESC(.intensity = 10), &s->error));
    const vitrine_transform overhead = {{0, 10, -0.5}, {-sqrt(0.5), 0, 0, sqrt(0.5)}, {0}};
    EXPECT_OK(s, vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.parent = world, .transform = overhead), &eye,
                                       &s->error));
    EXPECT_OK(s,
              vitrine_entity_set_camera(s->scene, eye, VITRINE_CAMERA_DESC(.orthographic_height_m = 0.64f), &s->error));
    uint64_t seed = 1;
    for (int i = 0; i < 24; i++) {
        vitrine_transform turn = {0};
        for (int k = 0; k < 4; k++)
            turn.rotation_xyzw[k] = random_share(&seed) - 0.5;
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, world, &turn, &s->error));
        EXPECT_NEAR(lit_rows(s, (double[64]){0}), 32, 1.5);
    }
}

static void the_budget_goes_to_the_brighter_lamp(void **state) {
    stage *s = *state;
    build_roof(s, (vitrine_entity){0});
    look_down_at(s, 0.5);
    stage_lamp(s, AT(0, 2, 0.5), 1, 0);
    stage_lamp(s, AT(0, 2, 0.5), 3, 0);
    for (int budget = 0; budget < 3; budget++) {
        stage_set(s, "shadows.lamps", "%d", budget);
        EXPECT_NEAR(lit_rows(s, (double[64]){0}) / 64, ((double[]){1, 0.25, 0})[budget], 0.002);
    }
}

static void one_lamp_among_many_keeps_its_shadow(void **state) {
    stage *s = *state;
    build_roof(s, (vitrine_entity){0});
    look_down_at(s, 0.5);
    for (int i = 0; i < 8; i++)
        stage_lamp(s, AT(0, 2, 0.5), i == 5 ? 3 : 1, 0);
    stage_set(s, "shadows.lamps", "1");
    EXPECT_NEAR(lit_rows(s, (double[64]){0}) / 64, 0.7, 0.002);
}

/* A straight edge uncovers a disc: at x radii from its middle, this much of it shows. */
static void expect_penumbra(stage *s, double radius_px) {
    double shares[64];
    stage_set(s, "samples", "16");
    lit_rows(s, shares);
    for (int y = 0; y < 64; y++) {
        const double x = fmax(fmin((y + 0.5 - 32) / radius_px, 1), -1);
        EXPECT_NEAR(shares[y], (acos(x) - x * sqrt(1 - x * x)) / PI, 0.06);
    }
    assert_false(ran(s, "sun shadows") || ran(s, "lamp shadows")); /* In the last sample. */
}

static void penumbras_are_as_wide_as_the_light_makes_them(void **state) {
    stage *s = *state;
    build_roof(s, (vitrine_entity){0});
    look_down_at(s, 0);
    const vitrine_entity sun = stage_sun(s, 0, 3);
    stage_set(s, "shadows.sun_angle", "16");
    stage_set(s, "shadows.size", "256");
    expect_penumbra(s, 100 * tan(8 * PI / 180));
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, sun, &s->error));
    stage_lamp(s, AT(0, 3, 0), 10, 0);
    stage_set(s, "shadows.lamp_radius", "0.4");
    expect_penumbra(s, 100 * 0.4 / 2);
}

static void penumbras_widen_in_real_time_too(void **state) {
    stage *s = *state;
    build_roof(s, (vitrine_entity){0});
    look_down_at(s, 0);
    stage_sun(s, 0, 3);
    stage_set(s, "shadows.sun_angle", "16");
    stage_set(s, "shadows.size", "256");
    stage_set(s, "taa", "on");
    for (int frame = 0; frame < 24; frame++)
        stage_render(s, VITRINE_FRAME_REALTIME);
    for (uint32_t y = 0; y < 64; y++) {
        const double x = fmax(fmin((y + 0.5 - 32) / (100 * tan(8 * PI / 180)), 1), -1);
        EXPECT_NEAR(stage_pixel(s, 32, y)[0] / stage_pixel(s, 32, 0)[0], (acos(x) - x * sqrt(1 - x * x)) / PI, 0.15);
    }
}

static void maps_are_drawn_only_when_something_moves(void **state) {
    stage *s = *state;
    const vitrine_entity roof = build_roof(s, (vitrine_entity){0}), lamp = stage_lamp(s, AT(0, 2, 0.5), 10, 0);
    stage_lamp(s, AT(0, 3, 0), 5, 0);
    look_down_at(s, -0.5);
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(ran(s, "lamp shadows"));
    look_down_at(s, -0.4);
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_false(ran(s, "lamp shadows"));
    /* Each move uncovers floor, which a stale or uncleared map would leave dark. */
    const double before = stage_middle(s)[0];
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, lamp, &AT(0, 2, 0.2), &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[0] > 2 * before);
    assert_true(stage_pixel(s, 32, 63)[0] < 2 * before);
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, roof, &AT_SCALED(0, 1, 1.5, 1, -1, 0.5), &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_pixel(s, 32, 63)[0] > 2 * before);
}

static void a_walk_seldom_redraws_cascades_and_sees_the_same(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    stage_place(s, box, white, AT_SCALED(0, -1, 0, 400, 1, 400));
    for (int i = 0; i < 40; i++)
        stage_place(s, box, white, AT_SCALED(i % 2 ? 1.5 : -1.5, 1, -2 * i, 0.4, 1, 0.4));
    stage_sun(s, 50, 3);
    stage_look(s, 0, 80, 8, 50);
    int redraws = 0;
    for (int frame = 0; frame < 60; frame++) {
        stage_set(s, "camera.target", "0,0,%g", -0.05 * frame);
        stage_render(s, VITRINE_FRAME_REALTIME);
        redraws += ran(s, "sun shadows");
    }
    assert_in_range(redraws, 2, 8);
    float *walked = stage_keep(s);
    stage_material(s, 0, 0, 0, 0, 0); /* Any change has every map drawn afresh. */
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(ran(s, "sun shadows"));
    EXPECT_NEAR(stage_difference(s, walked), 0, 0);
    free(walked);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(lamp_and_spot_shadows_end_where_geometry_says),
                                       STAGE_TEST(every_face_of_the_cube_agrees),
                                       STAGE_TEST(the_budget_goes_to_the_brighter_lamp),
                                       STAGE_TEST(one_lamp_among_many_keeps_its_shadow),
                                       STAGE_TEST(penumbras_are_as_wide_as_the_light_makes_them),
                                       STAGE_TEST(penumbras_widen_in_real_time_too),
                                       STAGE_TEST(maps_are_drawn_only_when_something_moves),
                                       STAGE_TEST(a_walk_seldom_redraws_cascades_and_sees_the_same)};
    return RUN_STAGE_TESTS(tests);
}
