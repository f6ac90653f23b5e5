/* The material extensions against closed forms and the conservation of energy. */
#include "support/stage.h"

static void set_color(stage *s, vitrine_material material, const char *name, float red, float green, float blue) {
    EXPECT_OK(s, vitrine_material_set(s->scene, material, name, (float[]){red, green, blue}, 3, &s->error));
}

/* Under even light of 1, whatever absorbs nothing cannot be told from its surroundings. */
static void expect_furnace(stage *s, vitrine_material white, const char *roughness) {
    stage_place(s, stage_ball(s, 32), white, AT(0, 0, 0));
    stage_set(s, "environment", "1,1,1");
    stage_look(s, 0, 90, 5, 25);
    for (int step = 1; step <= 5; step++) {
        stage_property(s, white, roughness, (float)step / 5);
        stage_render(s, VITRINE_FRAME_STILL);
        for (uint32_t i = 0; i < s->width * s->height; i++)
            EXPECT_NEAR(s->radiance[4 * i + 1], 1, 0.01);
    }
}

static void clearcoat_keeps_the_furnace(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 0.5f, 0);
    stage_property(s, white, "clearcoat", 1);
    expect_furnace(s, white, "clearcoat_roughness");
    /* Over black metal it is all that is seen: 4 % head on. */
    EXPECT_OK(s, vitrine_material_set(s->scene, white, "base_color", (float[]){0, 0, 0, 1}, 4, &s->error));
    stage_property(s, white, "metallic", 1);
    stage_property(s, white, "clearcoat_roughness", 0);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0.04, 0.002);
}

static void sheen_keeps_the_furnace(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 0.5f, 0);
    set_color(s, white, "sheen_color", 1, 1, 1);
    expect_furnace(s, white, "sheen_roughness");
    /* Red sheen takes light from the base and gives back only red, most at the rim. */
    set_color(s, white, "sheen_color", 1, 0, 0);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 4, 32)[0], 1, 0.01);
    assert_true(stage_pixel(s, 4, 32)[1] < stage_middle(s)[1] - 0.1);
}

static void transmission_keeps_the_furnace(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 0, 0);
    stage_property(s, white, "transmission", 1);
    stage_property(s, white, "thickness", 1);
    expect_furnace(s, white, "roughness");
}

/* Suns from all over the sphere add up to even light, without going through the tables that the furnace reads. */
static void punctual_light_is_conserved(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 0.7f, 0);
    stage_property(s, white, "clearcoat", 1);
    stage_property(s, white, "clearcoat_roughness", 0.6f);
    set_color(s, white, "sheen_color", 1, 1, 1);
    stage_property(s, white, "sheen_roughness", 0.8f);
    stage_property(s, white, "diffuse_transmission", 0.4f);
    stage_place(s, stage_quad(s), white, AT(0, 0, 0));
    stage_set(s, "shadows", "off");
    stage_look(s, 0, 0, 100, 0.1);
    double front = 0, back = 0;
    for (int ring = 0; ring < 36; ring++) {
        const double phi_deg = 5 * (ring + 0.5);
        const vitrine_entity sun = stage_sun(s, phi_deg, 1);
        stage_render(s, VITRINE_FRAME_STILL);
        *(ring < 18 ? &front : &back) += stage_middle(s)[0] * 2 * PI * sin(phi_deg * PI / 180) * 5 * PI / 180;
        EXPECT_OK(s, vitrine_entity_destroy(s->scene, sun, &s->error));
    }
    EXPECT_NEAR(front + back, 1, 0.015);
    assert_true(back > 0.25 && back < 0.4);
}

static vitrine_material black_pane(stage *s, float roughness) {
    const vitrine_material black = stage_material(s, 0, 0, 0, roughness, 0);
    stage_place(s, stage_quad(s), black, AT(0, 0, 0));
    stage_look(s, 0, 0, 100, 0.1);
    return black;
}

static void reflectance_follows_ior_and_specular(void **state) {
    stage *s = *state;
    const vitrine_material black = black_pane(s, 0);
    stage_set(s, "environment", "1,1,1");
    stage_property(s, black, "ior", 2);
    stage_property(s, black, "specular", 0.5f);
    set_color(s, black, "specular_color", 1, 0.5f, 100);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0.5 / 9, 0.001);
    EXPECT_NEAR(stage_middle(s)[1], 0.25 / 9, 0.001);
    EXPECT_NEAR(stage_middle(s)[2], 0.5, 0.002);
}

/* A film of index sqrt(1.5) on glass cancels green at a quarter of its wavelength, and does nothing to it at half. */
static void quarter_wave_film_cancels_reflection(void **state) {
    stage *s = *state;
    const vitrine_material black = black_pane(s, 0);
    stage_set(s, "environment", "1,1,1");
    stage_property(s, black, "iridescence", 1);
    stage_property(s, black, "iridescence_ior", sqrtf(1.5f));
    for (int quarters = 1; quarters <= 2; quarters++) {
        stage_property(s, black, "iridescence_thickest_nm", (float)quarters * 540 / 4 / sqrtf(1.5f));
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_middle(s)[1], quarters == 1 ? 0 : 0.04, 0.003);
    }
}

/* The peak of the lobe is F / (4 pi alpha_along alpha_across). */
static void anisotropy_stretches_the_highlight(void **state) {
    stage *s = *state;
    const vitrine_material black = black_pane(s, 0.4f);
    stage_set(s, "shadows", "off");
    stage_property(s, black, "anisotropy", 0.5f);
    const vitrine_entity overhead = stage_sun(s, 0, 1);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0] / (0.04 / (4 * PI * 0.16 * (0.16 + 0.84 * 0.25))), 1, 0.02);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, overhead, &s->error));
    /* The grain runs along u, which is X, and this sun leans along Z. */
    stage_sun(s, 40, 1);
    stage_render(s, VITRINE_FRAME_STILL);
    const double across = stage_middle(s)[0];
    stage_property(s, black, "anisotropy_rotation_rad", (float)PI / 2);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_middle(s)[0] > 5 * across);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(clearcoat_keeps_the_furnace),          STAGE_TEST(sheen_keeps_the_furnace),
        STAGE_TEST(transmission_keeps_the_furnace),       STAGE_TEST(punctual_light_is_conserved),
        STAGE_TEST(reflectance_follows_ior_and_specular), STAGE_TEST(quarter_wave_film_cancels_reflection),
        STAGE_TEST(anisotropy_stretches_the_highlight)};
    return RUN_STAGE_TESTS(tests);
}
