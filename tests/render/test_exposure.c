#include "render/light_table.h"

static double middle_of_still(stage *s) {
    stage_render(s, VITRINE_FRAME_STILL);
    return stage_middle(s)[0];
}

static void one_stop_doubles_the_radiance(void **state) {
    stage *s = *state;
    table_look(s, 32);
    table_card(s, 3000, AT(0, 0, 0));
    stage_set(s, "exposure", "auto");
    stage_set(s, "camera.iso", "100");
    stage_set(s, "camera.f_stop", "8");
    stage_set(s, "camera.shutter_s", "0.004");
    const char *stops[][2] = {{"camera.iso", "200"},
                              {"camera.shutter_s", "0.008"},
                              {"camera.f_stop", "5.656854"},
                              {"exposure.compensation", "1"}};
    /* ISO 12232: 1.2 * 2^EV100 nits give 1. */
    double expected = 3000 / (1.2 * 8 * 8 / 0.004);
    EXPECT_NEAR(middle_of_still(s) / expected, 1, 0.003);
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
        stage_set(s, stops[i][0], "%s", stops[i][1]);
        expected *= 2;
        EXPECT_NEAR(middle_of_still(s) / expected, 1, 0.003);
    }
    stage_set(s, "exposure.mode", "manual");
    EXPECT_NEAR(middle_of_still(s), 6000, 15);
    stage_set(s, "exposure.mode", "automatic");
    stage_set(s, "exposure", "0.001");
    EXPECT_NEAR(middle_of_still(s), 3, 0.01);
}

static void real_sun_looks_right_by_default(void **state) {
    stage *s = *state;
    table_look(s, 32);
    stage_set(s, "shadows", "off");
    stage_place(s, stage_quad(s), stage_material(s, 0.5f, 0.5f, 0.5f, 1, 0), AT(0, 0, 0));
    stage_sun(s, 0, (float)PI);
    const double plain = middle_of_still(s);
    stage_set(s, "exposure", "auto");
    EXPECT_NEAR(middle_of_still(s), plain, 0);
    stage_sun(s, 0, 100000);
    EXPECT_NEAR(middle_of_still(s) / plain, 1.25, 0.01);
    stage_set(s, "exposure.mode", "manual");
    assert_true(middle_of_still(s) > 10000);
}

static void an_area_light_is_metered_by_its_size_and_side(void **state) {
    stage *s = *state;
    table_look(s, 32);
    stage_set(s, "shadows", "off");
    stage_set(s, "exposure", "auto");
    stage_place(s, stage_quad(s), stage_material(s, 0.5f, 0.5f, 0.5f, 1, 0), AT(0, 0, 0));
    const vitrine_transform down = {.translation_m = {0, 10, 0}, .rotation_xyzw = {-1, 0, 0, 1}};
    const vitrine_transform up = {.translation_m = {0, 10, 0}, .rotation_xyzw = {1, 0, 0, 1}};
    const vitrine_entity lamp = stage_lamp(s, down, 1e6f, 0);
    const double under_a_lamp = middle_of_still(s);
    const vitrine_light_desc *panel =
        VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_RECTANGLE, .intensity = 1e7f, .width_m = 0.1f);
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, lamp, panel, &s->error));
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, stage_lamp(s, up, 0, 0), panel, &s->error));
    EXPECT_NEAR(middle_of_still(s) / under_a_lamp, 1, 0.01);
}

static void automatic_exposure_adapts_to_middle_grey(void **state) {
    stage *s = *state;
    table_look(s, 32);
    stage_set(s, "exposure", "auto");
    stage_set(s, "exposure.mode", "automatic");
    const vitrine_material material = table_glow(s, 50, 50, 50);
    stage_place(s, stage_quad(s), material, AT_SCALED(0, 0, 0, 0.5f, 1, 0.5f));
    EXPECT_NEAR(middle_of_still(s), 0.18, 0.01);
    stage_render(s, VITRINE_FRAME_REALTIME);
    const double settled = stage_middle(s)[0];
    /* Four stops brighter, of which 1 / e is left after the adaptation time. */
    stage_property(s, material, "emissive_strength", 16);
    for (int frame = 1; frame <= 5; frame++) {
        stage_set(s, "time", "%g", 0.1 * frame);
        stage_render(s, VITRINE_FRAME_REALTIME);
    }
    EXPECT_NEAR(log2(stage_middle(s)[0] / settled), 4 / exp(1), 0.02);
    EXPECT_NEAR(middle_of_still(s), settled, 0.001);
    stage_set(s, "exposure.mode", "manual");
    EXPECT_FAR(middle_of_still(s), 0.18, 0.01);
}

/* One bright pixel, at each place within a texel of the glow, in a picture of odd size. */
static void bloom_keeps_the_energy(void **state) {
    stage *s = *state;
    s->width = 151;
    s->height = 135;
    table_look(s, 32);
    const vitrine_entity spark = table_card(s, 100, AT_SCALED(0, 0, 0, 1 / 64.0f, 1, 1 / 64.0f));
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(table_moments(s).energy, 100, 0.1);
    EXPECT_NEAR(stage_pixel(s, 85, 67)[0], 0, 0);
    stage_set(s, "bloom", "on");
    for (uint32_t step = 0; step < 4; step++) {
        table_move(s, spark, AT_SCALED(step / 32.0, 0, 0, 1 / 64.0f, 1, 1 / 64.0f));
        stage_render(s, VITRINE_FRAME_STILL);
        const moments m = table_moments(s);
        EXPECT_NEAR(m.energy, 100, 0.2);
        EXPECT_NEAR(m.peak, 100 - 0.15 * (100 - 1.5), 0.2);
        EXPECT_NEAR(m.x, 75.5 + step, 0.1);
        assert_true(stage_pixel(s, 85 + step, 67)[0] > 0.005);
    }
    stage_set(s, "background", "transparent");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(table_moments(s).energy, 100, 0.2);
    assert_true(table_color(s, 85, 67)[3] > 0);
    assert_int_equal(table_color(s, 2, 2)[3], 0);
}

static void typed_background_is_exact_away_from_the_glow(void **state) {
    stage *s = *state;
    table_look(s, 32);
    stage_set(s, "bloom", "on");
    stage_set(s, "dither", "on");
    stage_set(s, "tonemap", "aces");
    table_card(s, 30, AT_SCALED(-0.8, 0, -0.8, 0.1f, 1, 0.1f));
    for (unsigned level = 0; level < 86; level++) {
        stage_set(s, "background", "#%02x%02x%02x", level, level + 85, level + 170);
        stage_render(s, VITRINE_FRAME_STILL);
        const uint8_t typed[] = {(uint8_t)level, (uint8_t)(level + 85), (uint8_t)(level + 170), 255};
        for (uint32_t x = 32; x < 64; x++)
            assert_memory_equal(table_color(s, x, 60), typed, 4);
        assert_true(table_color(s, 12, 6)[0] > level + 20);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(one_stop_doubles_the_radiance),
                                       STAGE_TEST(real_sun_looks_right_by_default),
                                       STAGE_TEST(an_area_light_is_metered_by_its_size_and_side),
                                       STAGE_TEST(automatic_exposure_adapts_to_middle_grey),
                                       STAGE_TEST(bloom_keeps_the_energy),
                                       STAGE_TEST(typed_background_is_exact_away_from_the_glow)};
    return RUN_STAGE_TESTS(tests);
}
