/* Rectangles and discs, against closed-form form factors and against the path tracer. */
#include "support/stage.h"

#define RECTANGLE(width, height)                                                                                       \
    VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_RECTANGLE, .intensity = 1, .width_m = (width), .height_m = (height))
#define DISC(radius) VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_DISC, .intensity = 1, .radius_m = (radius))
#define FACING_DOWN(x, y, z) ((vitrine_transform){.translation_m = {x, y, z}, .rotation_xyzw = {-1, 0, 0, 1}})
#define FACING_FRONT(x, y, z) ((vitrine_transform){.translation_m = {x, y, z}, .rotation_xyzw = {0, 1, 0, 0}})

static vitrine_entity add_light(stage *s, vitrine_transform transform, const vitrine_light_desc *desc) {
    const vitrine_entity light = stage_lamp(s, transform, 0, 0);
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, light, desc, &s->error));
    return light;
}

static vitrine_material add_floor(stage *s, float roughness, float metallic) {
    const vitrine_material material = stage_material(s, 1, 1, 1, roughness, metallic);
    stage_place(s, stage_quad(s), material, AT_SCALED(0, 0, 0, 4, 1, 4));
    stage_set(s, "camera.target", "0,0,0");
    return material;
}

/* The radiance of the floor's middle, under this light alone. */
static double middle_under(stage *s, vitrine_transform transform, const vitrine_light_desc *desc) {
    const vitrine_entity light = add_light(s, transform, desc);
    stage_look(s, 0, 0, 10, 0.05);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, light, &s->error));
    return stage_middle(s)[0];
}

/* To a parallel rectangle of a by b, from one unit below a corner. */
static double corner_form_factor(double a, double b) {
    return (a / hypot(1, a) * atan(b / hypot(1, a)) + b / hypot(1, b) * atan(a / hypot(1, b))) / (2 * PI);
}

/* To a rectangle that stands on the point's plane one unit away, with a corner straight ahead. */
static double wall_form_factor(double width, double height) {
    return (atan(width) - atan(width / hypot(1, height)) / hypot(1, height)) / (2 * PI);
}

/* To a parallel disc one unit above, whose middle is `aside`. */
static double disc_form_factor(double radius, double aside) {
    const double sum = 1 + aside * aside + radius * radius;
    return (1 - (sum - 2 * radius * radius) / sqrt(sum * sum - 4 * aside * aside * radius * radius)) / 2;
}

static void matte_light_is_the_form_factor(void **state) {
    stage *s = *state;
    stage_property(s, add_floor(s, 1, 0), "specular", 0);
    EXPECT_NEAR(middle_under(s, FACING_DOWN(0, 1, 0), RECTANGLE(3, 1)), 4 * corner_form_factor(1.5, 0.5), 0.001);
    EXPECT_NEAR(middle_under(s, FACING_DOWN(1.5, 1, 0.5), RECTANGLE(3, 1)), corner_form_factor(3, 1), 0.001);
    EXPECT_NEAR(middle_under(s, FACING_DOWN(0, 0.01, 0), RECTANGLE(4, 4)), 1, 0.002);
    EXPECT_NEAR(middle_under(s, FACING_DOWN(0, 1, 0), RECTANGLE(0.02f, 0.02f)) / corner_form_factor(0.01, 0.01), 4,
                0.02);
    EXPECT_NEAR(middle_under(s, FACING_DOWN(0, 1, 0), DISC(1)), 0.5, 0.001);
    EXPECT_NEAR(middle_under(s, FACING_DOWN(1.2, 1, 0), DISC(0.8f)), disc_form_factor(0.8, 1.2), 0.001);
    /* A third of it is below the horizon; and then all of it faces away. */
    EXPECT_NEAR(middle_under(s, FACING_FRONT(0, 0.5, -1), RECTANGLE(2, 3)), 2 * wall_form_factor(1, 2), 0.001);
    EXPECT_NEAR(middle_under(s, FACING_FRONT(0, 0.5, 1), RECTANGLE(2, 3)), 0, 0);
}

/* Under a light that fills the sky, a white surface reflects all that it does not let through. */
static void every_pass_takes_the_light(void **state) {
    stage *s = *state;
    const vitrine_material floor = add_floor(s, 0.5f, 0);
    const struct {
        const char *property;
        float value;
        double reflected;
    } steps[] = {{"roughness", 0.4f, 1},
                 {"clearcoat", 1, 1},
                 {"clearcoat", 0, 1},
                 {"alpha_mode", 2, 1},
                 {"transmission", 0.5f, 0.52}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        stage_property(s, floor, steps[i].property, steps[i].value);
        EXPECT_NEAR(middle_under(s, FACING_DOWN(0, 0.01, 0), RECTANGLE(4, 4)), steps[i].reflected, 0.01);
    }
}

static void binning_changes_nothing(void **state) {
    stage *s = *state;
    add_floor(s, 0.4f, 0);
    stage_look(s, 20, 50, 6, 50);
    uint64_t seed = 3;
    for (int i = 0; i < 40; i++) {
        const vitrine_transform place = FACING_DOWN(8 * random_share(&seed) - 4, 0.3, 8 * random_share(&seed) - 4);
        vitrine_light_desc desc = *RECTANGLE(2, 0.2f);
        desc.range_m = 0.6f;
        if (i % 2)
            stage_lamp(s, place, 0.05f, 1);
        else
            add_light(s, place, &desc);
    }
    stage_render(s, VITRINE_FRAME_STILL);
    float *binned = stage_keep(s);
    stage_set(s, "culling.lights", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_difference(s, binned), 0, 1e-3);
    free(binned);
    /* Near its end, which is farther from its middle than its range. */
    stage_begin_test(state);
    stage_property(s, add_floor(s, 1, 0), "specular", 0);
    vitrine_light_desc strip = *RECTANGLE(6, 0.2f);
    strip.range_m = 1;
    EXPECT_NEAR(middle_under(s, FACING_DOWN(2, 0.1, 0), &strip), sqrt(0.5), 0.003);
}

/* The summed difference from the path tracer's picture, over that picture's sum. */
static double error_against_paths(stage *s) {
    if (getenv("VITRINE_WITHOUT_EMBREE"))
        skip();
    stage_set(s, "renderer", "path");
    stage_set(s, "denoise", "off");
    stage_set(s, "samples", "128");
    stage_render(s, VITRINE_FRAME_STILL);
    float *traced = stage_keep(s);
    stage_set(s, "renderer", "raster");
    stage_set(s, "samples", "8");
    stage_render(s, VITRINE_FRAME_STILL);
    double error = 0, sum = 0;
    for (uint32_t i = 0; i < 4 * s->width * s->height; i += 4) {
        error += fabsf(s->radiance[i] - traced[i]);
        sum += traced[i];
    }
    free(traced);
    print_message("%.1f%% from the path tracer\n", 100 * error / sum);
    return error / sum;
}

static void highlights_agree_with_the_path_tracer(void **state) {
    stage *s = *state;
    const vitrine_material metal = add_floor(s, 0, 1);
    add_light(s, FACING_FRONT(-0.8, 1.2, -2), RECTANGLE(1.2f, 1.6f));
    add_light(s, FACING_FRONT(0.8, 1.2, -2), DISC(0.6f));
    stage_look(s, 0, 60, 3, 50);
    for (int i = 0; i < 4; i++) {
        stage_property(s, metal, "roughness", 0.25f * (float)i);
        EXPECT_NEAR(error_against_paths(s), 0, 0.09);
    }
}

/* A black slab, which bounces no light, under a strip: its shadow is soft along the strip, and sharp across it. */
static void shadows_agree_with_the_path_tracer(void **state) {
    stage *s = *state;
    stage_property(s, add_floor(s, 1, 0), "specular", 0);
    const vitrine_material black = stage_material(s, 0, 0, 0, 1, 0);
    stage_property(s, black, "specular", 0);
    stage_place(s, stage_box(s), black, AT_SCALED(0, 0.6, 0, 0.5, 0.01, 0.5));
    add_light(s, FACING_DOWN(-1.2, 1.8, 0.6), RECTANGLE(1.6f, 0.2f));
    stage_set(s, "shadows.lamps", "1");
    stage_set(s, "camera.target", "0.6,0,-0.3");
    stage_look(s, 90, 60, 4, 30);
    EXPECT_NEAR(error_against_paths(s), 0, 0.04);
    stage_set(s, "shadows.lamps", "0");
    assert_true(error_against_paths(s) > 0.2);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(matte_light_is_the_form_factor),
                                       STAGE_TEST(every_pass_takes_the_light), STAGE_TEST(binning_changes_nothing),
                                       STAGE_TEST(highlights_agree_with_the_path_tracer),
                                       STAGE_TEST(shadows_agree_with_the_path_tracer)};
    return RUN_STAGE_TESTS(tests);
}
