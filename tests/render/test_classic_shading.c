/* Phong and Gouraud shading. */
#include "support/stage.h"

/* A lamp 1 m above the middle of a quad is sqrt(3) m from each corner, and shines on it at that cosine too. */
static void gouraud_lights_the_vertices_and_phong_the_pixels(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 0, 0, 1, 0), AT(0, 0, 0));
    stage_lamp(s, AT(0, 1, 0), (float)PI, 0);
    stage_look(s, 0, 0, 100, 0.1);
    /* Green is the highlight alone, and red the diffuse light as well. */
    stage_set(s, "shading", "phong");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0] - stage_middle(s)[1], 1, 0.005);
    stage_set(s, "shading", "gouraud");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0] - stage_middle(s)[1], pow(3, -1.5), 0.002);
}

static void the_highlight_is_a_power_of_the_half_angle(void **state) {
    stage *s = *state;
    const double shininess = 2 / pow(0.4, 4) - 1;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 0.4f, 1), AT(0, 0, 0));
    stage_look(s, 0, 0, 1000, 0.01);
    for (int step = 0; step < 6; step++) {
        const double phi = (step >> 1) * 0.3;
        const vitrine_entity sun = stage_sun(s, phi * 180 / PI, 1);
        stage_set(s, "shading", step % 2 ? "gouraud" : "phong");
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_middle(s)[0] / ((shininess + 8) / (8 * PI) * pow(cos(phi / 2), shininess) * cos(phi)), 1,
                    0.02);
        EXPECT_OK(s, vitrine_entity_destroy(s->scene, sun, &s->error));
    }
}

/* The floor is red on the left and green on the right, and a small roof shades a spot that holds no vertex. */
static void both_keep_textures_and_shadows(void **state) {
    stage *s = *state;
    const uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255};
    const vitrine_material painted = stage_material(s, 1, 1, 1, 1, 0);
    const vitrine_mesh quad = stage_quad(s);
    vitrine_texture texture;
    EXPECT_OK(s, vitrine_texture_create(s->scene, VITRINE_TEXTURE_DESC(.width = 2, .height = 1, .rgba8 = texels),
                                        &texture, &s->error));
    EXPECT_OK(s, vitrine_material_set_texture(s->scene, painted, "base_color", texture, &s->error));
    stage_place(s, quad, painted, AT(0, 0, 0));
    stage_place(s, quad, painted, AT_SCALED(0, 1, 0, 0.1, -1, 0.1));
    stage_sun(s, 0, 2);
    stage_lamp(s, AT(0, 2, 0), 4, 0);
    stage_set(s, "shadows.lamps", "1");
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 0, 100, 2 * atan(0.01) * 180 / PI);
    for (int i = 0; i < 2; i++) {
        stage_set(s, "shading", i ? "gouraud" : "phong");
        stage_render(s, VITRINE_FRAME_STILL);
        assert_true(stage_pixel(s, 16, 32)[0] > 0.75 && stage_pixel(s, 16, 32)[1] < 0.1);
        assert_true(stage_pixel(s, 48, 32)[1] > 0.75 && stage_pixel(s, 48, 32)[0] < 0.1);
        EXPECT_NEAR(stage_middle(s)[0] + stage_middle(s)[1], 0, 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(gouraud_lights_the_vertices_and_phong_the_pixels),
                                       STAGE_TEST(the_highlight_is_a_power_of_the_half_angle),
                                       STAGE_TEST(both_keep_textures_and_shadows)};
    return RUN_STAGE_TESTS(tests);
}
