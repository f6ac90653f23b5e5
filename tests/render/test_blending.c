/* The order of blended surfaces in each pixel, among themselves and with glass, water and particles. */
#include "render/outdoors.h"

static vitrine_material blended(stage *s, float red, float green, float blue, float alpha) {
    const vitrine_material material = stage_material(s, 1, 1, 1, 1, 0);
    EXPECT_OK(s, vitrine_material_set(s->scene, material, "base_color", NUMBERS(red, green, blue, alpha), &s->error));
    stage_property(s, material, "unlit", 1);
    stage_property(s, material, "alpha_mode", 2);
    stage_property(s, material, "double_sided", 1);
    return material;
}

/* A quad through the origin that is higher towards +X if the angle is above 0. */
static void place_tilted(stage *s, vitrine_material material, double angle_rad) {
    stage_place(s, stage_quad(s), material,
                (vitrine_transform){.rotation_xyzw = {0, 0, sin(angle_rad / 2), cos(angle_rad / 2)}});
}

static void expect_color(const float *pixel, double red, double green, double blue) {
    EXPECT_NEAR(pixel[0], red, 0.003);
    EXPECT_NEAR(pixel[1], green, 0.003);
    EXPECT_NEAR(pixel[2], blue, 0.003);
}

static void render_from_above(stage *s) {
    stage_set(s, "background", "env");
    stage_look(s, 0, 0, 100, 1);
    stage_render(s, VITRINE_FRAME_STILL);
}

static void crossing_surfaces_swap_their_order(void **state) {
    stage *s = *state;
    place_tilted(s, blended(s, 1, 0, 0, 0.75f), 0.4);
    place_tilted(s, blended(s, 0, 1, 0, 0.5f), -0.4);
    render_from_above(s);
    expect_color(stage_pixel(s, 48, 32), 0.75, 0.25 * 0.5, 0);
    expect_color(stage_pixel(s, 16, 32), 0.5 * 0.75, 0.5, 0);
}

/* Each box's middle is nearer than that of the box round it, which misleads a sort by instance. */
static void nested_boxes_blend_from_the_outside_in(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    stage_place(s, box, blended(s, 1, 0, 0, 0.5f), AT(0, 0, 0));
    stage_place(s, box, blended(s, 0, 1, 0, 0.5f), AT_SCALED(0, 0.1, 0, 0.7, 0.7, 0.7));
    render_from_above(s);
    expect_color(stage_middle(s), 1.0 / 2 + 1.0 / 16, 1.0 / 4 + 1.0 / 8, 0);
    stage_place(s, box, blended(s, 0, 0, 1, 0.5f), AT_SCALED(0, 0.2, 0, 0.4, 0.4, 0.4));
    stage_set(s, "blend.layers", "6");
    render_from_above(s);
    expect_color(stage_middle(s), 1.0 / 2 + 1.0 / 64, 1.0 / 4 + 1.0 / 32, 1.0 / 8 + 1.0 / 16);
}

static void layers_beyond_the_slots_still_count(void **state) {
    stage *s = *state;
    const vitrine_mesh quad = stage_quad(s);
    const vitrine_material near = blended(s, 1, 0, 0, 0.1f), far = blended(s, 0, 1, 0, 0.1f);
    for (int i = 0; i < 20; i++)
        stage_place(s, quad, i < 10 ? near : far, AT(0, -0.1 * i, 0));
    render_from_above(s);
    expect_color(stage_middle(s), 1 - pow(0.9, 10), pow(0.9, 10) - pow(0.9, 20), 0);
    float *first = stage_keep(s);
    render_from_above(s);
    EXPECT_NEAR(stage_difference(s, first), 0, 0);
    free(first);
}

static void surfaces_in_one_plane_do_not_fight(void **state) {
    stage *s = *state;
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, blended(s, 0, 0, 1, 1), AT_SCALED(0, 0, 0, 3.1, 1, 2.3));
    stage_place(s, quad, blended(s, 1, 0, 0, 0.5f), AT_SCALED(0, 0, -0.3, 2.7, 1, 1.9));
    stage_place(s, quad, blended(s, 0, 1, 0, 0.5f), AT_SCALED(0, 0, 0.2, 1.3, 1, 1.7));
    stage_look(s, 10, 50, 10, 7);
    stage_render(s, VITRINE_FRAME_STILL);
    for (uint32_t y = 0; y < s->height; y++)
        for (uint32_t x = 0; x < s->width; x++)
            expect_color(stage_pixel(s, x, y), 0.25, 0.5, 0.25);
}

/* Each pane passes 96 % of its colour. The surface is over both on the right, and then between and under them. */
static void glass_tints_only_what_is_behind_it(void **state) {
    stage *s = *state;
    const vitrine_material glass = stage_material(s, 1, 0.5f, 0.25f, 0, 0);
    stage_property(s, glass, "transmission", 1);
    stage_place(s, stage_quad(s), glass, AT(0, 0.15, 0));
    stage_place(s, stage_quad(s), glass, AT(0, -0.15, 0));
    place_tilted(s, blended(s, 1, 1, 1, 0.5f), 0.5);
    stage_set(s, "glass.layers", "2");
    render_from_above(s);
    for (uint32_t panes = 0; panes <= 2; panes++)
        expect_color(stage_pixel(s, 56 - 24 * panes, 32), 0.5 * pow(0.96, panes), 0.5 * pow(0.48, panes),
                     0.5 * pow(0.24, panes));
}

static void water_covers_only_what_is_under_it(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), blended(s, 0, 0, 0, 1), AT_SCALED(0, -1, 0, 9, 1, 9));
    place_tilted(s, blended(s, 1, 0, 0, 0.5f), 0.4);
    const vitrine_entity water = place_nothing(s, AT(0, 0, 0));
    EXPECT_OK(s, vitrine_entity_set_water(s->scene, water, 1, &s->error));
    SET_WATER(s, water, "size_m", 6, 6);
    SET_WATER(s, water, "wave_height_m", 0);
    SET_WATER(s, water, "ripples", 0);
    SET_WATER(s, water, "roughness", 0);
    SET_WATER(s, water, "absorption_per_m", 0, 0, 0);
    render_from_above(s);
    expect_color(stage_pixel(s, 48, 32), 0.5, 0, 0);
    expect_color(stage_pixel(s, 16, 32), 0.5 * 0.98, 0, 0);
}

static void particles_lie_between_blended_surfaces(void **state) {
    stage *s = *state;
    look_parallel(s, 0, 2);
    stage_set(s, "environment", "0,0,1");
    const vitrine_entity smoke = place_nothing(s, AT(0, 0, 0));
    EXPECT_OK(s, vitrine_entity_set_emitter(s->scene, smoke, "smoke", &s->error));
    SET_EMITTER(s, smoke, "velocity_m_s", 0, 0, 0);
    SET_EMITTER(s, smoke, "gravity_m_s2", 0);
    SET_EMITTER(s, smoke, "size_m", 0.5f, 0.5f);
    SET_EMITTER(s, smoke, "count", 6);
    stage_set(s, "background", "transparent");
    stage_render(s, VITRINE_FRAME_STILL);
    const double cover = stage_pixel(s, 32, 32)[3], blue = cover * stage_pixel(s, 32, 32)[2];
    assert_true(cover > 0.1 && cover < 0.95);

    stage_place(s, stage_quad(s), blended(s, 1, 0, 0, 0.5f), AT(0, 4, 0));
    stage_place(s, stage_quad(s), blended(s, 0, 1, 0, 0.5f), AT(0, -4, 0));
    stage_render(s, VITRINE_FRAME_STILL);
    const double alpha = 1 - 0.25 * (1 - cover);
    EXPECT_NEAR(stage_pixel(s, 32, 32)[3], alpha, 0.003);
    expect_color(stage_pixel(s, 32, 32), 0.5 / alpha, 0.25 * (1 - cover) / alpha, 0.5 * blue / alpha);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(crossing_surfaces_swap_their_order),    STAGE_TEST(nested_boxes_blend_from_the_outside_in),
        STAGE_TEST(layers_beyond_the_slots_still_count),   STAGE_TEST(surfaces_in_one_plane_do_not_fight),
        STAGE_TEST(glass_tints_only_what_is_behind_it),    STAGE_TEST(water_covers_only_what_is_under_it),
        STAGE_TEST(particles_lie_between_blended_surfaces)};
    return RUN_STAGE_TESTS(tests);
}
