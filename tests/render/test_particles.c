#include "render/outdoors.h"

static const char *const kinds[] = {"rain", "snow", "dust", "fire", "smoke", "sparks"};

static vitrine_entity emit(stage *s, const char *kind, vitrine_transform transform) {
    const vitrine_entity entity = place_nothing(s, transform);
    EXPECT_OK(s, vitrine_entity_set_emitter(s->scene, entity, kind, &s->error));
    return entity;
}

/* Particles that stay where their entity is. */
static vitrine_entity emit_at_rest(stage *s, const char *kind, vitrine_transform transform) {
    const vitrine_entity entity = emit(s, kind, transform);
    SET_EMITTER(s, entity, "extent_m", 0, 0, 0);
    SET_EMITTER(s, entity, "velocity_m_s", 0, 0, 0);
    SET_EMITTER(s, entity, "spread_m_s", 0);
    SET_EMITTER(s, entity, "gravity_m_s2", 0);
    SET_EMITTER(s, entity, "turbulence_m_s", 0);
    return entity;
}

static double coverage_beyond(const stage *s, double radius_px) {
    double sum = 0;
    for (uint32_t y = 0; y < s->height; y++)
        for (uint32_t x = 0; x < s->width; x++)
            sum += hypot(x - 31.5, y - 31.5) > radius_px ? stage_pixel(s, x, y)[3] : 0;
    return sum;
}

static void no_particle_leaves_the_sphere(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 4);
    stage_set(s, "shake_time", "1");
    stage_set(s, "particles.lights", "off");
    SET_WEATHER(s, "wind_m_s", 3, 0, 1);
    for (int kind = 0; kind < 6; kind++) {
        const vitrine_entity entity = emit(s, kinds[kind], AT(0.5, 0.3, 0));
        SET_EMITTER(s, entity, "count", 2000);
        SET_EMITTER(s, entity, "spread_m_s", 5);
        SET_EMITTER(s, entity, "extent_m", 1.5f, 1.5f, 1.5f);
        SET_WEATHER(s, "radius_m", 0);
        stage_render(s, VITRINE_FRAME_STILL);
        assert_true(coverage_beyond(s, 16) > 0);
        SET_WEATHER(s, "radius_m", 1);
        for (int step = 0; step < 4; step++) {
            stage_set(s, "time", "%g", 0.77 * step * step);
            stage_render(s, VITRINE_FRAME_STILL);
            assert_true(coverage_beyond(s, 0) > 0);
            EXPECT_NEAR(coverage_beyond(s, 16), 0, 0);
        }
        EXPECT_OK(s, vitrine_entity_destroy(s->scene, entity, &s->error));
    }
}

/* Seen from the side, an even ball is as dense at each pixel as its chord there is long. */
static void falling_snow_fills_the_sphere_evenly(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    SET_WEATHER(s, "radius_m", 1);
    const vitrine_entity snow = emit(s, "snow", AT(0, 0, 0));
    SET_EMITTER(s, snow, "count", 60000);
    SET_EMITTER(s, snow, "size_m", 0.02f, 0.02f);
    SET_EMITTER(s, snow, "opacity", 0.02f);
    stage_render(s, VITRINE_FRAME_STILL);
    const double middle = mean_over(s, 3, 26, 28, 38, 36), chord = sqrt(1 - pow(0.625 / 0.96, 2));
    EXPECT_NEAR(mean_over(s, 3, 26, 8, 38, 16) / middle, chord, 0.08);
    EXPECT_NEAR(mean_over(s, 3, 26, 48, 38, 56) / middle, chord, 0.08);
    EXPECT_NEAR(mean_over(s, 3, 8, 26, 16, 38) / middle, chord, 0.08);
}

static void a_roof_keeps_rain_off_and_glass_does_not(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    const vitrine_material roof = stage_material(s, 1, 1, 1, 0, 0);
    stage_place(s, stage_quad(s), roof, AT_SCALED(-1, 0, 0, 1, 1, 2));
    emit(s, "rain", AT(0, 0, 0));
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(mean_over(s, 3, 4, 36, 24, 60), 0, 0);
    assert_true(mean_over(s, 3, 4, 4, 24, 28) > 1e-3 && mean_over(s, 3, 40, 36, 60, 60) > 1e-3);
    /* Splashes make the row above the roof the densest. */
    assert_true(mean_over(s, 3, 4, 31, 28, 32) > 3 * mean_over(s, 3, 4, 4, 24, 28));
    stage_property(s, roof, "transmission", 1);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(mean_over(s, 3, 4, 36, 24, 60) > 1e-3);
}

static void a_spark_lights_the_surface_next_to_it(void **state) {
    stage *s = *state;
    look_parallel(s, 0, 4);
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT_SCALED(0, 0, 0, 2, 1, 2));
    const vitrine_entity spark = emit_at_rest(s, "sparks", AT(-1, 0.2, 0));
    SET_EMITTER(s, spark, "count", 1);
    SET_EMITTER(s, spark, "size_m", 0, 0);
    SET_EMITTER(s, spark, "glow", 0);
    SET_EMITTER(s, spark, "lifetime_s", 4);
    SET_EMITTER(s, spark, "lights", 1);
    SET_EMITTER(s, spark, "light_cd", 1);
    SET_EMITTER(s, spark, "light_range_m", 0.8f);
    SET_EMITTER(s, spark, "light_wrap", 0);
    SET_EMITTER(s, spark, "end_color", 1, 0, 0);
    /* The wind carries it two metres from its emitter within its life, so the light must follow it on the device. */
    SET_EMITTER(s, spark, "wind", 1);
    SET_EMITTER(s, spark, "drag_per_s", 1000);
    SET_WEATHER(s, "wind_m_s", 1, 0, 0);
    const double height_m = 0.2 + 0.08 * 0.8, expected = (1 - pow(height_m / 0.8, 4)) / (height_m * height_m) / PI;
    uint32_t leftmost = 64, rightmost = 0;
    double greatest = 0;
    for (int step = 0; step < 16; step++) {
        stage_set(s, "time", "%g", step / 4.0);
        stage_render(s, VITRINE_FRAME_STILL);
        uint32_t brightest = 0;
        for (uint32_t x = 0; x < 64; x++)
            brightest = stage_pixel(s, x, 32)[0] > stage_pixel(s, brightest, 32)[0] ? x : brightest;
        if (brightest == 0)
            continue;
        leftmost = brightest < leftmost ? brightest : leftmost;
        rightmost = brightest > rightmost ? brightest : rightmost;
        greatest = fmax(greatest, stage_pixel(s, brightest, 32)[0]);
        EXPECT_NEAR(stage_pixel(s, brightest, 16)[0], 0, 0);
    }
    EXPECT_NEAR(greatest, expected, 0.05 * expected);
    assert_true(rightmost >= leftmost + 16);
}

/* The spark lies in the surface's plane, where plain diffuse light is 0 and wrapped light is wrap / (1 + wrap). */
static void a_sparks_light_wraps_round_a_surface(void **state) {
    stage *s = *state;
    look_parallel(s, 0, 4);
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0.08 * 4, 0));
    const vitrine_entity spark = emit_at_rest(s, "sparks", AT(-1.5, 0, 0));
    SET_EMITTER(s, spark, "light_range_m", 4);
    SET_EMITTER(s, spark, "light_cd", 0.01f);
    double light[3];
    for (int i = 0; i < 3; i++) {
        SET_EMITTER(s, spark, "light_wrap", 0.5f * (float)i);
        stage_render(s, VITRINE_FRAME_STILL);
        light[i] = stage_middle(s)[0];
    }
    EXPECT_NEAR(light[0] / light[2], 0, 0.01);
    EXPECT_NEAR(light[1] / light[2], (1.0 / 3) / 0.5, 0.01);
}

/* So faint that they seldom hide one another, four times as many cover four times as much. */
static void a_million_particles_are_all_drawn(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    s->width = s->height = 256;
    SET_WEATHER(s, "radius_m", 1);
    const vitrine_entity snow = emit(s, "snow", AT(0, 0, 0));
    SET_EMITTER(s, snow, "lifetime_s", 0.2f);
    SET_EMITTER(s, snow, "opacity", 0.002f);
    double coverage[2];
    for (int i = 0; i < 2; i++) {
        SET_EMITTER(s, snow, "count", i ? 1e6f : 2.5e5f);
        stage_render(s, VITRINE_FRAME_STILL);
        coverage[i] = mean_over(s, 3, 0, 0, 256, 256);
    }
    EXPECT_NEAR(coverage[1] / coverage[0], 4, 0.1);
}

static void nearer_particles_cover_farther_ones(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 1);
    for (int red_is_near = 0; red_is_near < 2; red_is_near++) {
        vitrine_entity entities[2];
        for (int i = 0; i < 2; i++) {
            entities[i] = emit_at_rest(s, "smoke", AT(0, 0, i == red_is_near ? -1 : 1));
            SET_EMITTER(s, entities[i], "color", (float)(i == 0), (float)i, 0);
            SET_EMITTER(s, entities[i], "end_color", (float)(i == 0), (float)i, 0);
            SET_EMITTER(s, entities[i], "opacity", 1);
            SET_EMITTER(s, entities[i], "glow", 1);
        }
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_middle(s)[0], red_is_near, 0.02);
        EXPECT_NEAR(stage_middle(s)[1], !red_is_near, 0.02);
        for (int i = 0; i < 2; i++)
            EXPECT_OK(s, vitrine_entity_destroy(s->scene, entities[i], &s->error));
    }
}

static void playing_and_jumping_give_the_same_bytes(void **state) {
    stage *s = *state;
    look_parallel(s, 80, 1);
    const vitrine_entity ground = stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    SET_WEATHER(s, "radius_m", 1);
    vitrine_entity emitters[6];
    for (int kind = 0; kind < 6; kind++)
        emitters[kind] = emit(s, kinds[kind], AT(0, 0, 0));
    stage_set(s, "particles", "0.2");
    for (int frame = 0; frame <= 20; frame++) {
        stage_set(s, "time", "%.9g", 598.6 + 0.07 * frame);
        SET_WEATHER(s, "wind_m_s", 0.03f * (float)frame, 0, 0);
        SET_EMITTER(s, emitters[frame % 6], "strength", (float)frame / 20);
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, ground, &AT(0, -0.01 * frame, 0), &s->error));
        stage_render(s, frame < 20 ? VITRINE_FRAME_REALTIME : VITRINE_FRAME_STILL);
    }
    float *played = stage_keep(s);
    stage_set(s, "seed", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_difference(s, played) > 0.01);
    stage_set(s, "seed", "0");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_memory_equal(s->radiance, played, sizeof(float[64 * 64 * 4]));
    free(played);
}

static void a_shake_throws_up_lying_snow_which_settles(void **state) {
    stage *s = *state;
    look_parallel(s, 90, 2);
    SET_WEATHER(s, "radius_m", 1);
    SET_WEATHER(s, "snow", 1);
    SET_EMITTER(s, emit(s, "snow", AT(0, 0, 0)), "strength", 0);
    stage_set(s, "shake_time", "100");
    static const double times_s[] = {99, 100.05, 101.5, 110};
    for (int i = 0; i < 4; i++) {
        stage_set(s, "time", "%g", times_s[i]);
        stage_render(s, VITRINE_FRAME_STILL);
        assert_int_equal(mean_over(s, 3, 0, 0, 64, 32) > 0, i == 2);
    }
}

static void mistakes_are_named_and_change_nothing(void **state) {
    stage *s = *state;
    const vitrine_entity fire = emit(s, "fire", AT(0, 0, 0));
    SET_EMITTER(s, fire, "strength", 0.5f);
    assert_int_equal(vitrine_entity_set_emitter(s->scene, fire, "hail", &s->error), VITRINE_ERROR_ARGUMENT);
    assert_int_equal(vitrine_emitter_set(s->scene, fire, "strenght", NUMBERS(1), &s->error), VITRINE_ERROR_ARGUMENT);
    assert_non_null(strstr(s->error.message, "'strength'"));
    assert_int_equal(vitrine_emitter_set(s->scene, fire, "strength", NUMBERS(NAN), NULL), VITRINE_ERROR_ARGUMENT);
    assert_int_equal(vitrine_emitter_set(s->scene, fire, "strength", NUMBERS(1, 1), NULL), VITRINE_ERROR_ARGUMENT);
    assert_int_equal(vitrine_water_set(s->scene, fire, "round", NUMBERS(1), NULL), VITRINE_ERROR_ARGUMENT);
    float strength;
    EXPECT_OK(s, vitrine_emitter_get(s->scene, fire, "strength", &strength, 1, &s->error));
    EXPECT_NEAR(strength, 0.5, 0);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, fire, &s->error));
    assert_int_equal(vitrine_emitter_get(s->scene, fire, "strength", &strength, 1, NULL), VITRINE_ERROR_STALE_HANDLE);
    const vitrine_entity heir = place_nothing(s, AT(0, 0, 0));
    assert_int_equal(heir.slot, fire.slot);
    assert_int_equal(vitrine_emitter_get(s->scene, heir, "strength", &strength, 1, NULL), VITRINE_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(no_particle_leaves_the_sphere),
                                       STAGE_TEST(falling_snow_fills_the_sphere_evenly),
                                       STAGE_TEST(a_roof_keeps_rain_off_and_glass_does_not),
                                       STAGE_TEST(a_spark_lights_the_surface_next_to_it),
                                       STAGE_TEST(a_sparks_light_wraps_round_a_surface),
                                       STAGE_TEST(a_million_particles_are_all_drawn),
                                       STAGE_TEST(nearer_particles_cover_farther_ones),
                                       STAGE_TEST(playing_and_jumping_give_the_same_bytes),
                                       STAGE_TEST(a_shake_throws_up_lying_snow_which_settles),
                                       STAGE_TEST(mistakes_are_named_and_change_nothing)};
    return RUN_STAGE_TESTS(tests);
}
