#include "render/outdoors.h"

static vitrine_material unlit(stage *s, float red, float green, float blue) {
    const vitrine_material material = stage_material(s, red, green, blue, 1, 0);
    stage_property(s, material, "unlit", 1);
    return material;
}

static vitrine_entity still_water(stage *s) {
    const vitrine_entity water = place_nothing(s, AT(0, 0, 0));
    EXPECT_OK(s, vitrine_entity_set_water(s->scene, water, 1, &s->error));
    SET_WATER(s, water, "size_m", 6, 6);
    SET_WATER(s, water, "wave_height_m", 0);
    SET_WATER(s, water, "wave_length_m", 2);
    SET_WATER(s, water, "ripples", 0);
    SET_WATER(s, water, "roughness", 0);
    return water;
}

static double fresnel(double phi_deg) {
    return 0.02 + 0.98 * pow(1 - cos(phi_deg * PI / 180), 5);
}

/* Light goes straight down to the bed, and comes back along the refracted ray. */
static void water_absorbs_by_depth(void **state) {
    stage *s = *state;
    static const float absorption_per_m[] = {2, 0.7f, 0};
    stage_place(s, stage_quad(s), unlit(s, 1, 1, 1), AT_SCALED(0, -0.5, 0, 9, 1, 9));
    const vitrine_entity water = still_water(s);
    EXPECT_OK(s, vitrine_water_set(s->scene, water, "absorption_per_m", absorption_per_m, 3, &s->error));
    SET_WATER(s, water, "drop_m", 0.4f);
    for (int step = 0; step < 6; step++) {
        const double phi_deg = 30 * (step % 3), depth_m = step < 3 ? 0.5 : 0.1;
        SET_WEATHER(s, "drought", step < 3 ? 0 : 1);
        stage_look(s, 0, phi_deg, 30, 3);
        stage_render(s, VITRINE_FRAME_STILL);
        const double path_m = depth_m + depth_m / cos(asin(sin(phi_deg * PI / 180) / 1.333));
        for (int channel = 0; channel < 3; channel++)
            EXPECT_NEAR(stage_middle(s)[channel], (1 - fresnel(phi_deg)) * exp(-absorption_per_m[channel] * path_m),
                        0.004);
    }
}

static void water_shifts_the_bed_by_snells_law(void **state) {
    stage *s = *state;
    look_parallel(s, 45, 2);
    stage_place(s, stage_quad(s), unlit(s, 0, 0, 0), AT_SCALED(0, -1, 0, 9, 1, 9));
    stage_place(s, stage_quad(s), unlit(s, 1, 1, 1), AT_SCALED(0, -0.999, -tan(asin(sqrt(0.5) / 1.333)), 0.1, 1, 0.1));
    const vitrine_entity water = still_water(s);
    SET_WATER(s, water, "absorption_per_m", 0, 0, 0);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_middle(s)[0] > 0.9);
    SET_WATER(s, water, "refraction", 0);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_middle(s)[0] < 0.01);
}

static void water_mirrors_the_scene_and_the_sky(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), unlit(s, 0, 0, 0), AT_SCALED(0, -1, 0, 9, 1, 9));
    stage_place(s, stage_box(s), unlit(s, 1, 0, 0), AT_SCALED(-1, 0.5, -1, 0.7, 0.5, 0.2));
    SET_WATER(s, still_water(s), "color", 0, 0, 0);
    stage_set(s, "environment", "0,1,0");
    stage_set(s, "water.reflections", "on");
    stage_look(s, 0, 75, 20, 10);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 16, 32)[0], fresnel(75), 0.015);
    EXPECT_NEAR(stage_pixel(s, 16, 32)[1], 0, 0.015);
    EXPECT_NEAR(stage_pixel(s, 48, 32)[1], fresnel(75), 0.015);
}

/* Seen from 45 degrees, the ground's middle lies under a roof that does not hide it. */
static void weather_reaches_only_open_ground_in_its_sphere(void **state) {
    stage *s = *state;
    look_parallel(s, 45, 4);
    const vitrine_material earth = stage_material(s, 0.2f, 0.2f, 0.2f, 1, 0);
    stage_place(s, stage_quad(s), earth, AT_SCALED(0, 0, 0, 2, 1, 2));
    stage_place(s, stage_quad(s), earth, AT_SCALED(0, 1, 0, 0.3, 1, 0.3));
    stage_place(s, stage_box(s), earth, AT_SCALED(-1, 0, -0.3, 0.2, 0.5, 0.2));
    stage_set(s, "environment", "1,1,1");
    SET_WEATHER(s, "radius_m", 1.5f);
    stage_render(s, VITRINE_FRAME_STILL);
    const double dry = stage_middle(s)[0], dry_wall = stage_pixel(s, 16, 28)[0];
    SET_WEATHER(s, "wetness", 1);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_pixel(s, 48, 32)[0] < 0.7 * dry);
    EXPECT_NEAR(stage_middle(s)[0], dry, 0.002);
    SET_WEATHER(s, "wetness", 0);
    SET_WEATHER(s, "snow", 1);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 48, 32)[0], 0.86, 0.03);
    EXPECT_NEAR(stage_middle(s)[0], dry, 0.002);
    EXPECT_NEAR(stage_pixel(s, 60, 32)[0], dry, 0.002);
    EXPECT_NEAR(stage_pixel(s, 16, 28)[0], dry_wall, 0.002);
    stage_property(s, earth, "weathering", 0);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 48, 32)[0], dry, 0.002);
}

/* The middle of what a column of a side view 2 m high shows. */
static double height_of_column(const stage *s, uint32_t x) {
    double sum = 0, weight = 0;
    for (uint32_t y = 0; y < 64; y++) {
        sum += stage_pixel(s, x, y)[3] * (31.5 - y) / 32;
        weight += stage_pixel(s, x, y)[3];
    }
    return sum / weight;
}

/* Lifts a quad by 0.1 m, and by 0.5 m along a ridge. The quad has no vertex under that, so it must be cut up. */
static vitrine_material ridged(stage *s, vitrine_material material) {
    uint8_t heights[8][4] = {{51}, {51}, {51}, {255}, {255}, {51}, {51}, {51}};
    vitrine_texture texture;
    EXPECT_OK(s, vitrine_texture_create(s->scene, VITRINE_TEXTURE_DESC(.width = 8, .height = 1, .rgba8 = heights[0]),
                                        &texture, &s->error));
    EXPECT_OK(s, vitrine_material_set_texture(s->scene, material, "height", texture, &s->error));
    stage_property(s, material, "displacement_m", 0.5f);
    return material;
}

static void a_height_texture_raises_a_ridge(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    const vitrine_material material = ridged(s, unlit(s, 1, 1, 1));
    /* It leans so as to be seen: its far edge is 0.1 m up. */
    stage_place(s, stage_quad(s), material, (vitrine_transform){.rotation_xyzw = {sin(0.05), 0, 0, cos(0.05)}});
    for (int cut = 0; cut < 2; cut++) {
        stage_set(s, "tessellation", "%d", 2 * cut);
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(height_of_column(s, 32), cut ? 0.5 : 0.1, 0.02);
        EXPECT_NEAR(height_of_column(s, 8), 0.1, 0.02);
    }
}

/* The ridge's edge is 0.4 m above the plain at z = -0.125, so a sun at 60 degrees shades the plain to z = -0.82. */
static void a_ridge_casts_its_shadow(void **state) {
    stage *s = *state;
    look_parallel(s, 0, 2);
    stage_set(s, "tessellation", "1");
    stage_sun(s, 60, (float)PI);
    stage_place(s, stage_quad(s), ridged(s, stage_material(s, 1, 1, 1, 1, 0)),
                (vitrine_transform){.rotation_xyzw = {0, sqrt(0.5), 0, sqrt(0.5)}});
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(mean_over(s, 0, 16, 8, 48, 18), 0, 0.01);
    EXPECT_NEAR(mean_over(s, 0, 16, 1, 48, 4), 0.5, 0.03);
    EXPECT_NEAR(mean_over(s, 0, 16, 46, 48, 60), 0.5, 0.03);
}

static void what_is_lifted_or_blown_into_view_is_drawn(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    stage_set(s, "tessellation", "2");
    stage_place(s, stage_quad(s), ridged(s, unlit(s, 1, 0, 0)),
                (vitrine_transform){.translation_m = {0, -1.3, 0}, .rotation_xyzw = {sin(0.05), 0, 0, cos(0.05)}});
    const vitrine_material stem = unlit(s, 0, 1, 0);
    stage_property(s, stem, "sway", 1);
    stage_place(s, stage_ball(s, 8), stem, AT_SCALED(-1.2, 0, 0, 0.1, 0.9, 0.1));
    SET_WEATHER(s, "wind_m_s", 3, 0, 0);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(height_of_column(s, 32), -0.8, 0.02);
    assert_true(mean_over(s, 1, 0, 0, 16, 32) > 0);
}

static void a_swaying_shadow_does_not_depend_on_earlier_frames(void **state) {
    stage *s = *state;
    look_parallel(s, 0, 2);
    stage_sun(s, 45, 1);
    const vitrine_material stem = stage_material(s, 1, 1, 1, 1, 0);
    stage_property(s, stem, "sway", 1);
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    stage_place(s, stage_ball(s, 8), stem, AT_SCALED(0, 0, 0, 0.1, 0.9, 0.1));
    for (int wind = -1; wind <= 1; wind += 2) {
        SET_WEATHER(s, "wind_m_s", 2 * (float)wind, 0, 0);
        stage_render(s, VITRINE_FRAME_REALTIME);
        assert_true(wind * (mean_over(s, 0, 0, 0, 32, 26) - mean_over(s, 0, 32, 0, 64, 26)) > 0.002);
    }
}

static void wind_bends_a_stem_from_its_root(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    const vitrine_material material = unlit(s, 1, 1, 1);
    stage_property(s, material, "sway", 1);
    stage_place(s, stage_ball(s, 8), material, AT_SCALED(0, 0, 0, 0.1, 0.9, 0.1));
    for (int wind = -1; wind <= 1; wind++) {
        SET_WEATHER(s, "wind_m_s", 2 * (float)wind, 0, 0);
        stage_render(s, VITRINE_FRAME_STILL);
        assert_int_equal(mean_over(s, 3, 0, 0, 27, 32) > 0, wind < 0);
        assert_int_equal(mean_over(s, 3, 37, 0, 64, 32) > 0, wind > 0);
        EXPECT_NEAR(mean_over(s, 3, 31, 34, 33, 50), 1, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(water_absorbs_by_depth),
                                       STAGE_TEST(water_shifts_the_bed_by_snells_law),
                                       STAGE_TEST(water_mirrors_the_scene_and_the_sky),
                                       STAGE_TEST(weather_reaches_only_open_ground_in_its_sphere),
                                       STAGE_TEST(a_height_texture_raises_a_ridge),
                                       STAGE_TEST(a_ridge_casts_its_shadow),
                                       STAGE_TEST(what_is_lifted_or_blown_into_view_is_drawn),
                                       STAGE_TEST(a_swaying_shadow_does_not_depend_on_earlier_frames),
                                       STAGE_TEST(wind_bends_a_stem_from_its_root)};
    return RUN_STAGE_TESTS(tests);
}
