/* The rasteriser's global illumination, with the path tracer as the judge. */
#include "render/outdoors.h"

enum { SIDE = 32, FRAMES_A_SECOND = 30 };

static vitrine_material matte(stage *s, float red, float green, float blue) {
    const vitrine_material material = stage_material(s, red, green, blue, 1, 0);
    stage_property(s, material, "specular", 0);
    return material;
}

/* Walls 10 cm thick round the cube from -1 to 1, all times `size`. The roof leaves `gap` open. Gives the roof. */
static vitrine_entity build_room(stage *s, double size, double gap) {
    const vitrine_mesh box = stage_box(s);
    const vitrine_material white = matte(s, 0.7f, 0.7f, 0.7f), red = matte(s, 0.7f, 0.1f, 0.1f);
    const double wall = 0.05 * size, middle = size + wall, whole = size + 2 * wall;
    stage_place(s, box, white, AT_SCALED(0, -middle, 0, 4 * size, wall, 4 * size));
    for (int side = -1; side <= 1; side += 2) {
        stage_place(s, box, side < 0 ? red : white, AT_SCALED(side * middle, 0, 0, wall, whole, whole));
        stage_place(s, box, white, AT_SCALED(0, 0, side * middle, whole, whole, wall));
    }
    s->width = s->height = SIDE;
    stage_set(s, "gi", "on");
    stage_set(s, "camera.target", "0,%g,0", -0.3 * size);
    stage_look(s, 20, 75, 0.9 * size, 80);
    return stage_place(s, box, white, AT_SCALED(0, middle, -gap * size, whole, wall, whole));
}

static void light_from_outside(stage *s) {
    stage_set(s, "environment", "1,2,3");
    stage_sun(s, 25, 10);
}

static double mean_of(const float *radiance, int channel) {
    double sum = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        sum += radiance[4 * i + channel];
    return sum / (SIDE * SIDE);
}

/* Of means over 4 x 4 pixels, as a share of the truth's light. */
static double distance_from(const stage *s, const float *truth) {
    double apart = 0, whole = 0;
    for (int block = 0; block < SIDE * SIDE / 16 * 3; block++) {
        const int left = block / 3 % (SIDE / 4) * 4, top = block / 3 / (SIDE / 4) * 4;
        double difference = 0;
        for (int i = 0; i < 16; i++) {
            const int at = 4 * ((top + i / 4) * SIDE + left + i % 4) + block % 3;
            difference += s->radiance[at] - truth[at];
            whole += truth[at];
        }
        apart += fabs(difference);
    }
    return apart / whole;
}

/* The caller frees it. */
static float *path_traced(stage *s) {
    stage_set(s, "renderer", "path");
    stage_set(s, "samples", "32");
    stage_render(s, VITRINE_FRAME_STILL);
    stage_set(s, "renderer", "raster");
    stage_set(s, "samples", "1");
    return stage_keep(s);
}

static void expect_still_as_path_traced(stage *s, double tolerance) {
    float *truth = path_traced(s);
    stage_set(s, "samples", "4");
    stage_render(s, VITRINE_FRAME_STILL);
    const double distance = distance_from(s, truth);
    free(truth);
    EXPECT_NEAR(distance, 0, tolerance);
}

static void play(stage *s, int frames) {
    for (int i = 0; i < frames; i++)
        stage_render(s, VITRINE_FRAME_REALTIME);
}

static void sun_and_sky_bounce_at_any_scale(void **state) {
    const double sizes[] = {0.001, 1000};
    for (int i = 0; i < 2; i++) {
        stage_begin_test(state);
        build_room(*state, sizes[i], 0.9);
        light_from_outside(*state);
        expect_still_as_path_traced(*state, 0.08);
    }
}

static void a_lamp_bounces(void **state) {
    stage *s = *state;
    build_room(s, 1, 0);
    stage_lamp(s, AT(0, 0.5, 0), 1, 0);
    expect_still_as_path_traced(s, 0.05);
}

static void no_light_crosses_a_wall(void **state) {
    stage *s = *state;
    build_room(s, 1, 0);
    stage_set(s, "environment", "1000,1000,1000");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(mean_of(s->radiance, 1), 0, 1e-4);
    /* The cache first learns of the floor outside, which runs on under the walls. */
    stage_look(s, 20, 60, 4, 80);
    play(s, 4);
    assert_true(mean_of(s->radiance, 1) > 100);
    stage_look(s, 20, 75, 0.9, 80);
    play(s, 4);
    EXPECT_NEAR(mean_of(s->radiance, 1), 0, 1e-4);
}

static void mirrors_glass_and_blended_surfaces_show_the_room_and_not_the_sky(void **state) {
    const char *properties[] = {"metallic", "transmission", "alpha_mode"};
    const float values[] = {1, 1, 2};
    for (int i = 0; i < 3; i++) {
        stage *s = *state;
        stage_begin_test(state);
        build_room(s, 1, 0);
        stage_set(s, "environment", "1000,1000,1000");
        const vitrine_material material = stage_material(s, 1, 1, 1, 0.3f, 0);
        stage_property(s, material, properties[i], values[i]);
        EXPECT_OK(s, vitrine_material_set(s->scene, material, "base_color", (float[]){1, 1, 1, 0.5f}, 4, &s->error));
        stage_place(s, stage_ball(s, 16), material, AT_SCALED(0, -0.3, 0, 0.3, 0.3, 0.3));
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(mean_of(s->radiance, 1), 0, 1e-4);
        stage_lamp(s, AT(0, 0.5, -0.5), 1, 0);
        expect_still_as_path_traced(s, 0.1);
    }
}

static void particles_take_the_light_of_the_room(void **state) {
    stage *s = *state;
    build_room(s, 1, 0);
    stage_set(s, "environment", "1000,1000,1000");
    const vitrine_entity cloud = place_nothing(s, AT(0, -0.3, 0));
    EXPECT_OK(s, vitrine_entity_set_emitter(s->scene, cloud, "smoke", &s->error));
    SET_EMITTER(s, cloud, "velocity_m_s", 0, 0, 0);
    SET_EMITTER(s, cloud, "gravity_m_s2", 0);
    SET_EMITTER(s, cloud, "size_m", 0.2f, 0.2f);
    SET_EMITTER(s, cloud, "opacity", 1);
    stage_set(s, "time", "5");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(mean_of(s->radiance, 1), 0, 1e-4);
    /* White smoke in a furnace is as bright as the walls. */
    stage_set(s, "environment", "none");
    const vitrine_material glowing = matte(s, 0, 0, 0);
    EXPECT_OK(s, vitrine_material_set(s->scene, glowing, "emissive", (float[]){1, 1, 1}, 3, &s->error));
    stage_property(s, glowing, "double_sided", 1);
    stage_place(s, stage_box(s), glowing, AT_SCALED(0, 0, 0, 0.99, 0.99, 0.99));
    SET_EMITTER(s, cloud, "color", 1, 1, 0);
    SET_EMITTER(s, cloud, "end_color", 1, 1, 0);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_middle(s)[2] < 0.5);
    EXPECT_NEAR(stage_middle(s)[1], 1, 0.05);
}

static void a_still_depends_only_on_its_inputs(void **state) {
    stage *s = *state;
    build_room(s, 1, 0.9);
    light_from_outside(s);
    stage_set(s, "threads", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    float *first = stage_keep(s);
    play(s, 2);
    stage_set(s, "threads", "3");
    stage_render(s, VITRINE_FRAME_STILL);
    const double difference = stage_difference(s, first);
    free(first);
    EXPECT_NEAR(difference, 0, 0);
}

static void frames_follow_a_sliding_roof_within_two_seconds(void **state) {
    stage *s = *state;
    const vitrine_entity roof = build_room(s, 1, 1.2);
    light_from_outside(s);
    stage_set(s, "gi.rays", "2000");
    play(s, 10);
    float *before = stage_keep(s);
    const vitrine_transform nearly_shut = AT_SCALED(0, 1.05, -0.6, 1.1, 0.05, 1.1);
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, roof, &nearly_shut, &s->error));
    play(s, 2 * FRAMES_A_SECOND);
    float *after = stage_keep(s), *truth = path_traced(s);
    const double was = mean_of(before, 1) / mean_of(truth, 1), is = mean_of(after, 1) / mean_of(truth, 1);
    free(before);
    free(after);
    free(truth);
    assert_true(was > 1.7);
    EXPECT_NEAR(is, 1, 0.1);
}

static int cancel(void *user, float share) {
    (void)share;
    ++*(int *)user;
    return 1;
}

static void tracing_can_be_cancelled(void **state) {
    stage *s = *state;
    build_room(s, 1, 0.9);
    light_from_outside(s);
    int calls = 0;
    const vitrine_frame_desc *desc =
        VITRINE_FRAME_DESC(.width = SIDE, .height = SIDE, .on_progress = cancel, .user = &calls);
    assert_int_equal(vitrine_render(s->renderer, s->scene, desc, &s->error), VITRINE_ERROR_CANCELLED);
    assert_int_equal(calls, 1);
    expect_still_as_path_traced(s, 0.08);
}

static void auto_is_on_from_balanced(void **state) {
    stage *s = *state;
    build_room(s, 1, 0);
    stage_set(s, "gi", "auto");
    stage_set(s, "environment", "studio");
    stage_set(s, "environment.sun", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(mean_of(s->radiance, 1) > 0.1);
    stage_set(s, "preset", "balanced");
    stage_set(s, "samples", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(mean_of(s->radiance, 1), 0, 1e-4);
    stage_set(s, "gi", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(mean_of(s->radiance, 1) > 0.1);
}

int main(void) {
    if (getenv("VITRINE_WITHOUT_EMBREE"))
        return 0;
    const struct CMUnitTest tests[] = {STAGE_TEST(sun_and_sky_bounce_at_any_scale),
                                       STAGE_TEST(a_lamp_bounces),
                                       STAGE_TEST(no_light_crosses_a_wall),
                                       STAGE_TEST(mirrors_glass_and_blended_surfaces_show_the_room_and_not_the_sky),
                                       STAGE_TEST(particles_take_the_light_of_the_room),
                                       STAGE_TEST(a_still_depends_only_on_its_inputs),
                                       STAGE_TEST(frames_follow_a_sliding_roof_within_two_seconds),
                                       STAGE_TEST(tracing_can_be_cancelled),
                                       STAGE_TEST(auto_is_on_from_balanced)};
    return RUN_STAGE_TESTS(tests);
}
