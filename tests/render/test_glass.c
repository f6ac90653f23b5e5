/* Glass and blended surfaces against closed forms. */
#include "support/stage.h"

#define TWO_FACES (0.96 * 0.96)

static vitrine_material unlit(stage *s, float red, float green, float blue, float alpha) {
    const vitrine_material material = stage_material(s, 1, 1, 1, 1, 0);
    EXPECT_OK(s,
              vitrine_material_set(s->scene, material, "base_color", (float[]){red, green, blue, alpha}, 4, &s->error));
    stage_property(s, material, "unlit", 1);
    stage_property(s, material, "alpha_mode", alpha < 1 ? 2 : 0);
    return material;
}

/* From y = 0 up to `thickness_m`, which the entity's scale makes of the mesh's 2. */
static vitrine_material slab(stage *s, float thickness_m) {
    const vitrine_material glass = stage_material(s, 1, 1, 1, 0, 0);
    const float half = thickness_m / 2;
    stage_property(s, glass, "transmission", 1);
    stage_property(s, glass, "thickness", 2);
    stage_place(s, stage_box(s), glass, AT_SCALED(0, half, 0, 1, half, 1));
    return glass;
}

static void absorption_follows_beer_and_lambert(void **state) {
    stage *s = *state;
    const float color[] = {0.8f, 0.5f, 0.2f};
    stage_place(s, stage_quad(s), unlit(s, 1, 1, 1, 1), AT(0, -0.01, 0));
    const vitrine_material glass = slab(s, 0.5f);
    EXPECT_OK(s, vitrine_material_set(s->scene, glass, "attenuation_color", color, 3, &s->error));
    stage_look(s, 0, 0, 100, 0.1);
    for (int quarters = 1; quarters <= 8; quarters *= 2) {
        stage_property(s, glass, "attenuation_distance", (float)quarters / 4);
        stage_render(s, VITRINE_FRAME_STILL);
        for (int c = 0; c < 3; c++)
            EXPECT_NEAR(stage_middle(s)[c], TWO_FACES * pow(color[c], 0.5 / (quarters / 4.0)), 0.004);
    }
}

/* How many rows below the middle a channel's edge lies. */
static double edge_row(const stage *s, int channel) {
    double rows = 0;
    for (uint32_t y = 0; y < s->height; y++)
        rows += stage_pixel(s, 32, y)[channel] / stage_pixel(s, 32, 0)[channel];
    return rows - 32;
}

static double slab_offset_px(double ior) {
    const double outside = PI / 6, inside = asin(sin(outside) / ior);
    return 100 * sin(outside - inside) / cos(inside) * 0.5;
}

/* The far half of the floor is white. A slab seen from 30 degrees moves its edge by t sin(i - r) / cos r. */
static void slab_shifts_the_picture_as_snell_says(void **state) {
    stage *s = *state;
    const vitrine_material glass = slab(s, 0.5f);
    stage_place(s, stage_quad(s), unlit(s, 1, 1, 1, 1), AT(0, -0.001, -1));
    stage_look(s, 0, 30, 100, 2 * atan(0.0032) * 180 / PI); /* A pixel is a centimetre. */
    for (int step = 0; step <= 2; step++) {
        stage_property(s, glass, "ior", 1 + 0.5f * (float)step);
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(edge_row(s, 1), -slab_offset_px(1 + 0.5 * step), 0.55);
    }
    stage_property(s, glass, "dispersion", 20);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(edge_row(s, 0) - edge_row(s, 2), slab_offset_px(2.5) - slab_offset_px(1.5), 0.2);
}

static void blended_surfaces_show_through_and_over_glass(void **state) {
    stage *s = *state;
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, unlit(s, 0, 0, 1, 0.5f), AT(0, 2, 0));
    stage_place(s, quad, unlit(s, 0, 1, 0, 0.5f), AT(0, -1, 0));
    slab(s, 1);
    stage_place(s, quad, unlit(s, 1, 0, 0, 0.5f), AT(0, -2, 0));
    stage_look(s, 0, 0, 100, 0.1);
    /* Later samples follow a second, empty phase of opaque draws. */
    stage_set(s, "samples", "3");
    stage_set(s, "background", "env");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0.125 * TWO_FACES, 0.002);
    EXPECT_NEAR(stage_middle(s)[1], 0.25 * TWO_FACES, 0.002);
    EXPECT_NEAR(stage_middle(s)[2], 0.5, 0.002);
}

static void alpha_is_what_glass_does_not_let_through(void **state) {
    stage *s = *state;
    slab(s, 1);
    stage_set(s, "background", "transparent");
    stage_look(s, 0, 0, 100, 0.1);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[3], 1 - TWO_FACES, 0.002);
}

static void blended_edges_have_no_dark_fringe(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), unlit(s, 0.8f, 0.8f, 0.8f, 0.25f), AT(0, 0, 0));
    stage_set(s, "background", "transparent");
    stage_set(s, "samples", "8");
    stage_look(s, 30, 20, 10, 20);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[3], 0.25, 0.001);
    uint32_t edges = 0;
    for (const float *pixel = s->radiance; pixel < s->radiance + 4 * s->width * s->height; pixel += 4) {
        edges += pixel[3] > 0 && pixel[3] < 0.24;
        if (pixel[3] > 0)
            EXPECT_NEAR(pixel[0], 0.8, 0.005);
    }
    assert_true(edges > 50);
}

/* The sun comes through the glass onto a blended floor, until the glass is made opaque. */
static void glass_casts_no_shadow_and_blended_surfaces_take_one(void **state) {
    stage *s = *state;
    const vitrine_material floor = unlit(s, 1, 1, 1, 0.5f), glass = slab(s, 1);
    stage_property(s, floor, "unlit", 0);
    stage_place(s, stage_quad(s), floor, AT(0, -2, 0));
    stage_sun(s, 0, (float)PI);
    stage_set(s, "camera.target", "0,-2,0");
    stage_look(s, 0, 40, 10, 1);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0.5, 0.01);
    stage_property(s, glass, "transmission", 0);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_middle(s)[0], 0, 0.001);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(absorption_follows_beer_and_lambert),
                                       STAGE_TEST(slab_shifts_the_picture_as_snell_says),
                                       STAGE_TEST(blended_surfaces_show_through_and_over_glass),
                                       STAGE_TEST(alpha_is_what_glass_does_not_let_through),
                                       STAGE_TEST(blended_edges_have_no_dark_fringe),
                                       STAGE_TEST(glass_casts_no_shadow_and_blended_surfaces_take_one)};
    return RUN_STAGE_TESTS(tests);
}
