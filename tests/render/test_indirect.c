/* Blocked and bounced light, the ground and the background, against form factors. */
#include "support/stage.h"

/* The share of a point's cosine-weighted sky that a square of half side 1 takes, `height` straight above it. */
static double square_overhead(double height) {
    const double slant = 1 / sqrt(1 + height * height);
    return 4 / PI * slant * atan(slant);
}

/* A white floor with a roof one metre above it, seen from under the roof's edge. */
static vitrine_material roofed_floor(stage *s, float roof_albedo) {
    if (getenv("VITRINE_WITHOUT_EMBREE"))
        skip();
    const vitrine_material roof = stage_material(s, roof_albedo, roof_albedo, roof_albedo, 1, 1);
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    stage_place(s, quad, roof, AT_SCALED(0, 1, 0, 1, -1, 1));
    stage_set(s, "indirect", "on");
    stage_set(s, "indirect.size", "64");
    stage_set(s, "samples", "2");
    s->width = s->height = 16;
    stage_look(s, 0, 60, 10, 1);
    return roof;
}

static void roof_blocks_its_form_factor(void **state) {
    stage *s = *state;
    roofed_floor(s, 0);
    stage_set(s, "environment", "1,1,1");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 1 - square_overhead(1), 0.03);
}

static void emissive_roof_gives_its_form_factor(void **state) {
    stage *s = *state;
    EXPECT_OK(s, vitrine_material_set(s->scene, roofed_floor(s, 0), "emissive", (float[]){2, 1, 0}, 3, &s->error));
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 2 * square_overhead(1), 0.06);
    EXPECT_NEAR(stage_middle(s)[1], square_overhead(1), 0.03);
    EXPECT_NEAR(stage_middle(s)[2], 0, 1e-6);
}

/* Too small for rays to find by chance. A card half way down, which the eye cannot see, may hide it. */
static void small_emitter_gives_its_form_factor_and_a_shadow(void **state) {
    stage *s = *state;
    roofed_floor(s, 0);
    const vitrine_material lamp = stage_material(s, 0, 0, 0, 1, 1);
    EXPECT_OK(s, vitrine_material_set(s->scene, lamp, "emissive", (float[]){100, 100, 100}, 3, &s->error));
    stage_place(s, stage_quad(s), lamp, AT_SCALED(0, 0.8, 0, 0.05, -1, 0.05));
    stage_set(s, "camera.target", "0,0,0");
    stage_render(s, VITRINE_FRAME_STILL);
    for (uint32_t x = 0; x < s->width; x++) {
        /* To the side, it falls with the fourth power of the cosine. */
        const double slope = (x - 7.5) / 8 * 10 * tan(PI / 360) / 0.8;
        EXPECT_NEAR(stage_pixel(s, x, 8)[0] * pow(1 + slope * slope, 2) / (100 * square_overhead(0.8 / 0.05)), 1, 0.03);
    }
    stage_place(s, stage_quad(s), stage_material(s, 0, 0, 0, 1, 1), AT_SCALED(0, 0.4, 0, 0.1, -1, 0.1));
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0, 0.02);
}

/* A white roof gives back all that it blocks, which takes every bounce. */
static void bounces_keep_the_furnace(void **state) {
    stage *s = *state;
    roofed_floor(s, 1);
    stage_set(s, "environment", "1,1,1");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 1, 0.05);
}

static void ground_catches_only_a_shadow(void **state) {
    stage *s = *state;
    const vitrine_material grey = stage_material(s, 0.5f, 0.5f, 0.5f, 1, 0);
    stage_place(s, stage_quad(s), grey, AT(0, 1, 0));
    stage_place(s, stage_box(s), grey, AT_SCALED(0.98, 0.5, -0.98, 0.01, 0.5, 0.01));
    stage_set(s, "background", "transparent");
    stage_set(s, "ground.strength", "1");
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 60, 10, 60);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[3], 0, 0);
    stage_set(s, "ground", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[3], square_overhead(1), 0.06);
    EXPECT_NEAR(stage_middle(s)[0], 0, 0);
    EXPECT_NEAR(stage_pixel(s, 0, 63)[3], 0, 0);
}

static double steepest_step(const stage *s) {
    double steepest = 0;
    for (uint32_t y = 0; y < s->height; y++)
        for (uint32_t x = 1; x < s->width; x++)
            steepest = fmax(steepest, fabs((double)stage_pixel(s, x, y)[1] - stage_pixel(s, x - 1, y)[1]));
    return steepest;
}

static void background_turns_scales_and_blurs(void **state) {
    stage *s = *state;
    stage_set(s, "environment", "studio");
    stage_set(s, "background", "env");
    stage_look(s, 0, 110, 5, 120);
    stage_render(s, VITRINE_FRAME_STILL);
    const double sharp = steepest_step(s), middle = stage_middle(s)[1];
    stage_set(s, "environment.rotation", "70");
    stage_set(s, "environment.strength", "2");
    stage_look(s, 70, 110, 5, 120);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[1] / middle, 2, 0.01);
    EXPECT_NEAR(steepest_step(s) / sharp, 2, 0.02);
    stage_set(s, "background.blur", "0.6");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(steepest_step(s) < sharp / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(roof_blocks_its_form_factor),
                                       STAGE_TEST(emissive_roof_gives_its_form_factor),
                                       STAGE_TEST(small_emitter_gives_its_form_factor_and_a_shadow),
                                       STAGE_TEST(bounces_keep_the_furnace),
                                       STAGE_TEST(ground_catches_only_a_shadow),
                                       STAGE_TEST(background_turns_scales_and_blurs)};
    return RUN_STAGE_TESTS(tests);
}
