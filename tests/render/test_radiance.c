/* Lighting against closed forms. */
#include "support/stage.h"

/* Under even light of 1, whatever reflects everything cannot be told from its surroundings. */
static void white_furnace(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 0, 0);
    stage_place(s, stage_ball(s, 32), white, AT(0, 0, 0));
    stage_set(s, "environment", "1,1,1");
    stage_set(s, "background", "transparent");
    stage_look(s, 0, 90, 5, 25);
    for (int step = 0; step < 33; step++) {
        stage_property(s, white, "roughness", (float)(step % 11) / 10);
        stage_property(s, white, "metallic", step < 11 ? 0 : step < 22 ? 1 : 0.5f);
        stage_render(s, VITRINE_FRAME_STILL);
        assert_true(stage_middle(s)[3] == 1);
        for (const float *pixel = s->radiance; pixel < s->radiance + 4 * s->width * s->height; pixel += 4)
            if (pixel[3] > 0)
                EXPECT_NEAR(pixel[1], 1, 0.01);
    }
}

/* The furnace alone would pass with any table, since the compensation makes up what the table lacks. This adds up the
 * reflectance under suns from every height, which does not go through it. */
static void rough_metal_reflects_all_of_a_sun(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 0.8f, 1), AT(0, 0, 0));
    stage_set(s, "shadows", "off");
    stage_look(s, 0, 0, 100, 0.1);
    double albedo = 0;
    for (int ring = 0; ring < 18; ring++) {
        const double phi_deg = 5 * (ring + 0.5);
        const vitrine_entity sun = stage_sun(s, phi_deg, 1);
        stage_render(s, VITRINE_FRAME_STILL);
        albedo += stage_middle(s)[0] * 2 * PI * sin(phi_deg * PI / 180) * 5 * PI / 180;
        EXPECT_OK(s, vitrine_entity_destroy(s->scene, sun, &s->error));
    }
    EXPECT_NEAR(albedo, 1, 0.02);
}

static void sun_of_pi_lux_gives_one(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    stage_look(s, 0, 0, 10, 5);
    for (int phi_deg = 0; phi_deg <= 60; phi_deg += 30) {
        const vitrine_entity sun = stage_sun(s, phi_deg, (float)PI);
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_middle(s)[0], cos(phi_deg * PI / 180), 0.01);
        EXPECT_OK(s, vitrine_entity_destroy(s->scene, sun, &s->error));
    }
    for (int i = 0; i < 6; i++)
        stage_sun(s, 0, (float)PI);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 6, 0.06);
}

static void lamp_falls_off_with_the_square(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 0.5f, 0.5f, 0.5f, 1, 0), AT(0, 0, 0));
    stage_look(s, 0, 0, 10, 0.5);
    const vitrine_entity lamp = stage_lamp(s, AT(0, 0, 0), 100, 0);
    for (int height_m = 1; height_m <= 8; height_m *= 2) {
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, lamp, &AT(0, height_m, 0), &s->error));
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_middle(s)[0] / (0.5 * 100 / (PI * height_m * height_m)), 1, 0.015);
    }
}

/* From far off, an area light of L nits and A square metres gives L A / d^2 on its axis, and pi L A lumens in all. */
static void area_lights_have_their_intensity_and_flux(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    stage_look(s, 0, 0, 10, 0.5);
    vitrine_transform above = {.translation_m = {0, 10, 0}, .rotation_xyzw = {-1, 0, 0, 1}, .scale = {2, 3, 4}};
    const vitrine_entity lamp = stage_lamp(s, above, 0, 0);
    const vitrine_light_desc *lights[] = {
        VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_RECTANGLE, .intensity = 1000, .width_m = 0.5f, .height_m = 0.6283f),
        VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_DISC, .intensity = 2500, .radius_m = 0.2f)};
    for (int i = 0; i < 2; i++) {
        EXPECT_OK(s, vitrine_entity_set_light(s->scene, lamp, lights[i], &s->error));
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_middle(s)[0], 1, 0.015);
    }
    double lumens = 0;
    for (int ring = 0; ring < 18; ring++) {
        const double step = PI / 18, tilt = step * (ring + 0.5);
        above.rotation_xyzw[0] = sin((tilt - PI / 2) / 2);
        above.rotation_xyzw[3] = cos((tilt - PI / 2) / 2);
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, lamp, &above, &s->error));
        stage_render(s, VITRINE_FRAME_STILL);
        const double candela = stage_middle(s)[0] * PI * 10 * 10;
        assert_true(tilt < PI / 2 || candela == 0);
        lumens += candela * 2 * PI * sin(tilt) * step;
    }
    EXPECT_NEAR(lumens / (PI * 2500 * PI * 0.2 * 0.2), 1, 0.02);
}

/* A roof at height 1 that ends at z = 0, under a sun 45 degrees towards +Z, shades the floor up to z = -1. */
static void shadow_ends_where_geometry_says(void **state) {
    stage *s = *state;
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, white, AT_SCALED(0, 0, 0, 3, 1, 3));
    stage_place(s, quad, white, AT_SCALED(0, 1, 0.5, 1, 1, 0.5));
    stage_sun(s, 45, (float)PI);
    stage_set(s, "camera.target", "0,0,-1");
    stage_look(s, 0, 0, 10, 2 * atan(0.032) * 180 / PI); /* A pixel is a centimetre. */
    stage_render(s, VITRINE_FRAME_STILL);
    const double lit = stage_pixel(s, 32, 0)[0];
    double lit_rows = 0;
    for (uint32_t y = 0; y < 64; y++)
        lit_rows += stage_pixel(s, 32, y)[0] / lit;
    EXPECT_NEAR(lit, sqrt(0.5), 0.01);
    EXPECT_NEAR(lit_rows, 32, 1.5);
    EXPECT_NEAR(stage_pixel(s, 32, 40)[0], 0, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(white_furnace),
                                       STAGE_TEST(rough_metal_reflects_all_of_a_sun),
                                       STAGE_TEST(sun_of_pi_lux_gives_one),
                                       STAGE_TEST(lamp_falls_off_with_the_square),
                                       STAGE_TEST(area_lights_have_their_intensity_and_flux),
                                       STAGE_TEST(shadow_ends_where_geometry_says)};
    return RUN_STAGE_TESTS(tests);
}
