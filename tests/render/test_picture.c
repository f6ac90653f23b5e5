/* Textures, tone curves, backgrounds and samples against known answers. */
#include "support/stage.h"

static double srgb_level(double linear) {
    return 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055);
}

static void tone_curves_match_their_formulas(void **state) {
    stage *s = *state;
    const double grey = 0.18, v = grey / 0.6;
    const struct {
        const char *curve;
        double input, expected;
    } cases[] = {{"linear", grey, grey},
                 {"reinhard", 3, 0.75},
                 {"neutral", grey, grey - 0.04},
                 {"neutral", 2.04, 1 - 0.24 * 0.24 / (2 + 0.24 - 0.76)},
                 {"aces", grey, (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.432951) + 0.238081)},
                 {"agx", grey, pow(0.4967, 2.2)}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        stage_set(s, "environment", "%g,%g,%g", cases[i].input, cases[i].input, cases[i].input);
        stage_set(s, "tonemap", "%s", cases[i].curve);
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(s->color[1], srgb_level(cases[i].expected), 0.7);
    }
}

static void a_background_colour_comes_out_as_typed(void **state) {
    stage *s = *state;
    stage_set(s, "tonemap", "aces");
    stage_set(s, "dither", "on");
    stage_set(s, "fxaa", "on");
    for (int level = 0; level < 256; level += 17) {
        stage_set(s, "background", "#%02x%02x01", level, 255 - level);
        stage_render(s, VITRINE_FRAME_STILL);
        for (uint32_t i = 0; i < s->width * s->height; i++)
            assert_memory_equal(s->color + 4 * i, ((uint8_t[]){(uint8_t)level, (uint8_t)(255 - level), 1, 255}), 4);
    }
}

static vitrine_material unlit_with(stage *s, uint32_t side, const uint8_t *rgba8) {
    const vitrine_material material = stage_material(s, 1, 1, 1, 1, 0);
    vitrine_texture texture;
    stage_property(s, material, "unlit", 1);
    EXPECT_OK(s, vitrine_texture_create(s->scene, VITRINE_TEXTURE_DESC(.width = side, .height = side, .rgba8 = rgba8),
                                        &texture, &s->error));
    EXPECT_OK(s, vitrine_material_set_texture(s->scene, material, "base_color", texture, &s->error));
    return material;
}

/* Averaged as encoded, black and white would give 0.21. */
static void mips_average_light(void **state) {
    stage *s = *state;
    static uint8_t chequer[256][256][4];
    for (int i = 0; i < 256 * 256; i++)
        memset(chequer[i / 256][i % 256], (i / 256 + i) % 2 * 255, 4);
    stage_place(s, stage_quad(s), unlit_with(s, 256, **chequer), AT(0, 0, 0));
    stage_look(s, 0, 0, 20, 30);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0.5, 0.01);
}

static void holes_let_the_eye_and_the_sun_through(void **state) {
    stage *s = *state;
    uint8_t left_is_clear[8][8][4];
    for (int i = 0; i < 64; i++)
        memcpy(left_is_clear[i / 8][i % 8], (uint8_t[]){0, 255, 0, i % 8 < 4 ? 0 : 255}, 4);
    const vitrine_material leaf = unlit_with(s, 8, **left_is_clear);
    stage_property(s, leaf, "alpha_mode", 1);
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, leaf, AT(0, 2, 1));
    stage_place(s, quad, stage_material(s, 1, 1, 1, 1, 0), AT_SCALED(0, 0, 0, 3, 1, 3));
    stage_sun(s, 45, (float)(PI / sqrt(0.5)));
    stage_look(s, 0, 0, 200, 2 * atan(0.01) * 180 / PI);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 24, 16)[0], 1, 0.02);
    EXPECT_NEAR(stage_pixel(s, 40, 16)[0], 0, 1e-6);
    EXPECT_NEAR(stage_pixel(s, 24, 48)[0], 1, 0.02);
    EXPECT_NEAR(stage_pixel(s, 40, 48)[0], 0, 1e-6);
    EXPECT_NEAR(stage_pixel(s, 40, 48)[1], 1, 1e-3);
}

/* How far the coverage of the pixels along a slanted edge is from the true one. */
static double edge_error(stage *s) {
    stage_render(s, VITRINE_FRAME_STILL);
    double error = 0;
    for (uint32_t x = 16; x < 48; x++) {
        double covered = 0;
        for (uint32_t y = 0; y < 64; y++)
            covered += s->color[4 * (y * 64 + x) + 3] / 255.0;
        error += fabs(covered - (32 + (x + 0.5 - 32) * tan(0.2))) / 32;
    }
    return error;
}

static void fxaa_and_samples_smooth_an_edge(void **state) {
    stage *s = *state;
    const vitrine_transform slanted = {{sin(0.2) * 9, 0, cos(0.2) * 9}, {0, sin(0.1), 0, cos(0.1)}, {9, 1, 9}};
    stage_place(s, stage_quad(s), (vitrine_material){0}, slanted);
    stage_set(s, "background", "transparent");
    stage_look(s, 0, 0, 5, 30);
    EXPECT_NEAR(edge_error(s), 0.25, 0.03);
    stage_set(s, "fxaa", "on");
    EXPECT_NEAR(edge_error(s), 0, 0.15);
    stage_set(s, "samples", "64");
    EXPECT_NEAR(edge_error(s), 0, 0.05);
}

static void refining_ends_at_the_still(void **state) {
    stage *s = *state;
    stage_place(s, stage_ball(s, 16), (vitrine_material){0}, AT(0, 0, 0));
    stage_sun(s, 40, 3);
    stage_set(s, "samples", "4");
    stage_render(s, VITRINE_FRAME_STILL);
    float *still = stage_keep(s);
    for (int sample = 0; sample < 4; sample++) {
        stage_render(s, VITRINE_FRAME_REFINING);
        assert_true((stage_difference(s, still) == 0) == (sample == 3));
    }
    free(still);
}

static void unmapped_memory_gives_the_same_picture(void **state) {
    stage *s = *state;
    stage_place(s, stage_ball(s, 16), stage_material(s, 1, 0.5f, 0.2f, 0.4f, 0), AT(0, 0, 0));
    stage_sun(s, 40, 3);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_middle(s)[0] > 0.1);
    float *mapped = stage_keep(s);
    vitrine_renderer_destroy(s->renderer);
    EXPECT_OK(s, vitrine_renderer_create(
                     VITRINE_RENDERER_DESC(.flags = VITRINE_RENDERER_VALIDATE | VITRINE_RENDERER_UNMAPPED_MEMORY),
                     &s->renderer, &s->error));
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_difference(s, mapped), 0, 0);
    free(mapped);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(tone_curves_match_their_formulas),
                                       STAGE_TEST(a_background_colour_comes_out_as_typed),
                                       STAGE_TEST(mips_average_light),
                                       STAGE_TEST(holes_let_the_eye_and_the_sun_through),
                                       STAGE_TEST(fxaa_and_samples_smooth_an_edge),
                                       STAGE_TEST(refining_ends_at_the_still),
                                       STAGE_TEST(unmapped_memory_gives_the_same_picture)};
    return RUN_STAGE_TESTS(tests);
}
