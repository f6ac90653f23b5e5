/* Culling must never change a pixel. */
#include "support/stage.h"

enum { FRAMES = 8 };
static const char *const tests_of_geometry[] = {"culling.frustum", "culling.cones", "culling.occlusion"};

static double between(uint64_t *seed, double low, double high) {
    return low + (high - low) * random_share(seed);
}

/* Turned, stretched and half of them mirrored; some are two-sided, and the camera passes through a few. */
static vitrine_entity scatter(stage *s, uint64_t seed) {
    const vitrine_mesh meshes[] = {stage_ball(s, 48), stage_box(s), stage_quad(s)};
    vitrine_material materials[4];
    for (int i = 0; i < 4; i++) {
        materials[i] = stage_material(s, 0.2f + 0.2f * (float)i, 0.9f - 0.2f * (float)i, 0.5f, 0.6f, 0);
        stage_property(s, materials[i], "double_sided", (float)(i % 2));
    }
    for (int i = 0; i < 90; i++) {
        vitrine_transform t = {0};
        for (int k = 0; k < 4; k++)
            t.rotation_xyzw[k] = between(&seed, -1, 1);
        for (int k = 0; k < 3; k++) {
            t.translation_m[k] = between(&seed, -7, 7);
            t.scale[k] = between(&seed, 0.2, 1.8) * (random_share(&seed) < 0.5 ? -1 : 1);
        }
        stage_place(s, meshes[i % 3], materials[i % 4], t);
    }
    stage_sun(s, 30, 3);
    return stage_place(s, meshes[1], materials[0], AT(0, 0, 0));
}

/* Frame 4 jumps to the other side without saying so, and a wall sweeps across all the while. */
static uint64_t fly(stage *s, vitrine_entity wall, float *kept[FRAMES]) {
    uint64_t drawn = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        stage_look(s, 9.0 * frame + (frame >= 4 ? 170 : 0), 80, 13 - 1.4 * frame, 60);
        EXPECT_OK(
            s, vitrine_entity_set_transform(s->scene, wall, &AT_SCALED(2.5 * frame - 8, 0, 6, 3, 3, 0.1), &s->error));
        stage_render(s, VITRINE_FRAME_REALTIME);
        if (kept[frame])
            EXPECT_NEAR(stage_difference(s, kept[frame]), 0, 0);
        else
            kept[frame] = stage_keep(s);
        const vitrine_frame_stats stats = stage_stats(s);
        drawn += stats.triangles_drawn[0] + stats.triangles_drawn[1];
    }
    return drawn;
}

static void each_test_saves_triangles_and_keeps_pixels(void **state) {
    stage *s = *state;
    const vitrine_entity wall = scatter(s, 5);
    for (uint32_t size = 0; size < 2; size++) {
        s->width = size ? 131 : 37;
        s->height = size ? 75 : 53;
        float *kept[FRAMES] = {0};
        for (int i = 0; i < 3; i++)
            stage_set(s, tests_of_geometry[i], "off");
        uint64_t drawn = fly(s, wall, kept);
        for (int i = 0; i < 3; i++) {
            stage_set(s, tests_of_geometry[i], "on");
            const uint64_t fewer = fly(s, wall, kept);
            assert_true(fewer < drawn);
            drawn = fewer;
        }
        stage_set(s, "depth_prepass", "on");
        fly(s, wall, kept);
        stage_set(s, "depth_prepass", "off");
        for (int frame = 0; frame < FRAMES; frame++)
            free(kept[frame]);
    }
}

static void what_a_wall_uncovers_is_drawn_late(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    const vitrine_mesh box = stage_box(s);
    stage_place(s, box, white, AT(0, 0, -4));
    const vitrine_entity wall = stage_place(s, box, white, AT_SCALED(0, 0, 0, 9, 9, 0.1));
    stage_set(s, "background", "transparent");
    stage_look(s, 0, 90, 6, 40);
    for (int frame = 0; frame < 2; frame++)
        stage_render(s, VITRINE_FRAME_REALTIME);
    assert_int_equal(stage_stats(s).triangles_drawn[0], 12);
    assert_int_equal(stage_stats(s).triangles_drawn[1], 0);
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, wall, &AT(50, 0, 0), &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_int_equal(stage_stats(s).triangles_drawn[0], 0);
    assert_int_equal(stage_stats(s).triangles_drawn[1], 12);
    assert_true(stage_middle(s)[3] == 1);
}

static void frozen_culling_shows_what_was_dropped(void **state) {
    stage *s = *state;
    stage_place(s, stage_box(s), (vitrine_material){0}, AT(0, 0, 10));
    stage_set(s, "background", "transparent");
    stage_set(s, "culling.freeze", "on");
    stage_look(s, 0, 90, 5, 40);
    stage_render(s, VITRINE_FRAME_REALTIME);
    stage_look(s, 0, 90, 20, 40);
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[3] == 0);
    stage_set(s, "culling.freeze", "off");
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[3] == 1);
}

static double coverage(const stage *s) {
    double sum = 0;
    for (uint32_t i = 0; i < s->width * s->height; i++)
        sum += s->radiance[4 * i + 3];
    return sum;
}

static void coarse_levels_stay_within_a_pixel(void **state) {
    stage *s = *state;
    stage_place(s, stage_ball(s, 96), (vitrine_material){0}, AT(0, 0, 0));
    stage_set(s, "background", "transparent");
    stage_look(s, 20, 70, 8, 30);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_stats(s).triangles_drawn[0] < 2 * 96 * 96 / 8);
    const double radius_px = 32 / tan(15 * PI / 180) / sqrt(8 * 8 - 1);
    EXPECT_NEAR(sqrt(coverage(s) / PI), radius_px, 0.5);
}

static void draw_calls_follow_materials_and_uploads_follow_changes(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    vitrine_entity last = stage_place(s, box, (vitrine_material){0}, AT(0, 0, 0));
    stage_look(s, 0, 60, 50, 40);
    stage_render(s, VITRINE_FRAME_STILL);
    const uint32_t calls = stage_stats(s).draw_calls;
    for (int i = 0; i < 2000; i++)
        last = stage_place(s, box, (vitrine_material){0}, AT(i % 40, 0, i % 50));
    stage_render(s, VITRINE_FRAME_STILL);
    assert_int_equal(stage_stats(s).draw_calls, calls);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_int_equal(stage_stats(s).uploaded_bytes, 0);
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, last, &AT(1, 2, 3), &s->error));
    stage_render(s, VITRINE_FRAME_STILL);
    assert_in_range(stage_stats(s).uploaded_bytes, 1, 256);
}

static void binned_lights_equal_a_loop_over_all(void **state) {
    stage *s = *state;
    s->width = 101;
    s->height = 67;
    scatter(s, 9);
    uint64_t seed = 3;
    for (int i = 0; i < 400; i++) {
        const vitrine_transform t = {{between(&seed, -9, 9), between(&seed, -9, 9), between(&seed, -9, 9)},
                                     {random_share(&seed), 0.3, 0, 0.5},
                                     {0}};
        const vitrine_light_desc *light = VITRINE_LIGHT_DESC(.kind = (uint32_t)i % 2, .intensity = 0.5f,
                                                             .range_m = i % 150 ? (float)between(&seed, 0.2, 4) : 0);
        EXPECT_OK(s, vitrine_entity_set_light(s->scene, stage_lamp(s, t, 1, 1), light, &s->error));
    }
    for (int frame = 0; frame < 5; frame++) {
        stage_look(s, 70.0 * frame, 40 + 20.0 * frame, 14 - 3.0 * frame, 80);
        stage_set(s, "culling.lights", "off");
        stage_render(s, VITRINE_FRAME_REALTIME);
        float *all = stage_keep(s);
        stage_set(s, "culling.lights", "on");
        stage_render(s, VITRINE_FRAME_REALTIME);
        EXPECT_NEAR(stage_difference(s, all), 0, 0);
        assert_true(stage_stats(s).lights < 400);
        free(all);
    }
}

/* Only the last of them, the farthest, reaches the floor. */
static void the_last_of_65535_lights_shines(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    for (int i = 0; i < 65534; i++)
        stage_lamp(s, AT(0.4, 2 + i * 1e-5, 0.4), 1, 0.01f);
    stage_lamp(s, AT(0, 0.5, 0), 1, 5);
    s->width = s->height = 65;
    stage_look(s, 0, 0, 10, 10);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_int_equal(stage_stats(s).lights, 65535);
    EXPECT_NEAR(stage_middle(s)[0], 4 / PI, 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(each_test_saves_triangles_and_keeps_pixels),
                                       STAGE_TEST(what_a_wall_uncovers_is_drawn_late),
                                       STAGE_TEST(frozen_culling_shows_what_was_dropped),
                                       STAGE_TEST(coarse_levels_stay_within_a_pixel),
                                       STAGE_TEST(draw_calls_follow_materials_and_uploads_follow_changes),
                                       STAGE_TEST(binned_lights_equal_a_loop_over_all),
                                       STAGE_TEST(the_last_of_65535_lights_shines)};
    return RUN_STAGE_TESTS(tests);
}
