/* Light through whole scenes, against closed forms. */
#include "pathtracer/tracing.h"

/* The point of a floor that the camera sees from under whatever stands above it. */
static void look_at_floor(stage *s, float albedo) {
    stage_place(s, stage_quad(s), lambert(s, albedo), AT_SCALED(0, 0, 0, 50, 1, 50));
    stage_look(s, 0, 60, 0.2, 1);
}

static const vitrine_transform facing_down_from_2_m = {{0, 2, 0}, {-0.7071067811865476, 0, 0, 0.7071067811865476}, {0}};

static void a_white_ball_vanishes_in_a_furnace(void **state) {
    stage *s = *state;
    static const struct {
        const char *property;
        float roughness, thickness;
    } looks[] = {
        {"specular", 0.3f, 0},     {"metallic", 0, 0},     {"metallic", 1, 0},        {"clearcoat", 0.8f, 0},
        {"transmission", 0.4f, 0}, {"transmission", 0, 1}, {"transmission", 0.5f, 1}, {"diffuse_transmission", 1, 0}};
    stage_set(s, "environment", "1,1,1");
    stage_set(s, "path.bounces", "1000");
    stage_look(s, 20, 70, 4, 28);
    /* Coarse, so that its shading normals lean far from its faces. */
    const vitrine_mesh ball = stage_ball(s, 12);
    for (size_t i = 0; i < sizeof looks / sizeof *looks; i++) {
        const vitrine_material material = stage_material(s, 1, 1, 1, looks[i].roughness, 0);
        stage_property(s, material, looks[i].property, 1);
        stage_property(s, material, "thickness", looks[i].thickness);
        const vitrine_entity entity = stage_place(s, ball, material, AT(0, 0, 0));
        const double mean = traced_mean(s, 1);
        if (!(fabs(mean - 1) < 0.015))
            fail_msg("look %zu gives %g", i, mean);
        EXPECT_OK(s, vitrine_entity_destroy(s->scene, entity, &s->error));
    }
}

/* Walls that emit E and reflect a share a settle at E / (1 - a). The picture is large enough to be surveyed. */
static void a_glowing_room_sums_every_bounce_with_and_without_the_cache(void **state) {
    stage *s = *state;
    const vitrine_material wall = lambert(s, 0.7f);
    set_color(s, wall, "emissive", 0.3f, 0.3f, 0.3f);
    stage_property(s, wall, "double_sided", 1);
    stage_place(s, stage_box(s), wall, AT(0, 0, 0));
    stage_look(s, 30, 70, 0.5, 70);
    EXPECT_NEAR(traced_mean(s, 0), 1, 0.015);
    stage_set(s, "path.bounces", "1");
    EXPECT_NEAR(traced_mean(s, 0), 0.3 + 0.3 * 0.7, 0.005);
    stage_set(s, "path.bounces", "32");
    stage_set(s, "path.exact", "off");
    s->width = s->height = 64;
    EXPECT_NEAR(traced_mean(s, 0), 1, 0.01);
}

static void no_light_enters_a_sealed_room(void **state) {
    stage *s = *state;
    const vitrine_material wall = lambert(s, 0.9f);
    stage_property(s, wall, "double_sided", 1);
    stage_place(s, stage_box(s), wall, AT(0, 0, 0));
    stage_sun(s, 30, 1000);
    stage_set(s, "environment", "studio");
    stage_look(s, 45, 55, 0.5, 100);
    EXPECT_NEAR(traced_mean(s, 0), 0, 0);
}

/* A sphere of luminance L and radius r gives a floor h below it a luminance of albedo L (r / h)^2. An unlit one is met
 * only by BSDF sampling, and an emissive one mostly by light sampling. */
static void a_sphere_light_by_either_way_of_sampling(void **state) {
    stage *s = *state;
    look_at_floor(s, 0.5f);
    stage_set(s, "path.bounces", "1");
    stage_set(s, "samples", "256");
    const vitrine_mesh ball = stage_ball(s, 64);
    const vitrine_entity lamp = stage_place(s, ball, glowing(s, 1), AT(0, 2, 0));
    EXPECT_NEAR(traced_mean(s, 0), 0.125, 0.0015);
    const vitrine_material unlit = lambert(s, 1);
    stage_property(s, unlit, "unlit", 1);
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, lamp, ball, unlit, &s->error));
    EXPECT_NEAR(traced_mean(s, 0), 0.125, 0.0015);
}

static void only_the_lit_half_of_a_textured_emitter_shines(void **state) {
    stage *s = *state;
    look_at_floor(s, 1);
    vitrine_texture halves;
    const uint8_t texels[] = {255, 255, 255, 255, 0, 0, 0, 255};
    EXPECT_OK(s, vitrine_texture_create(s->scene, VITRINE_TEXTURE_DESC(.width = 2, .height = 1, .rgba8 = texels),
                                        &halves, &s->error));
    const vitrine_material material = glowing(s, 2);
    stage_property(s, material, "double_sided", 1);
    stage_place(s, stage_quad(s), material, AT(0, 2, 0));
    const double whole = traced_mean(s, 0);
    EXPECT_OK(s, vitrine_material_set_texture(s->scene, material, "emissive", halves, &s->error));
    EXPECT_NEAR(traced_mean(s, 0) / whole, 0.5, 0.01);
}

static void rectangles_and_discs_have_their_form_factors_and_show_only_in_mirrors(void **state) {
    stage *s = *state;
    look_at_floor(s, 1);
    const vitrine_entity lamp = stage_place(s, (vitrine_mesh){0}, (vitrine_material){0}, facing_down_from_2_m);
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, lamp,
                                          VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_DISC, .intensity = 3, .radius_m = 1),
                                          &s->error));
    EXPECT_NEAR(traced_mean(s, 0), 3 * 1.0 / (1 + 4), 0.003);
    EXPECT_OK(s, vitrine_entity_set_light(
                     s->scene, lamp,
                     VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_RECTANGLE, .intensity = 3, .width_m = 4, .height_m = 1),
                     &s->error));
    const double x = 1, y = 0.25, a = hypot(1, x), b = hypot(1, y);
    EXPECT_NEAR(traced_mean(s, 0), 3 * 2 / PI * (x / a * atan(y / a) + y / b * atan(x / b)), 0.003);
    stage_set(s, "camera.target", "0,2,0");
    stage_look(s, 0, 180, 1, 1);
    EXPECT_NEAR(traced_mean(s, 0), 0, 0);
    stage_place(s, stage_quad(s), stage_material(s, 0.5f, 0.5f, 0.5f, 0, 1), AT(0, 0.5, 0));
    stage_look(s, 0, 0, -1, 1);
    EXPECT_NEAR(traced_mean(s, 0), 1.5, 0.01);
}

static void thousands_of_lamps_sum_to_their_inverse_squares(void **state) {
    stage *s = *state;
    look_at_floor(s, 1);
    uint64_t seed = 9;
    double lux = 0;
    for (int i = 0; i < 4096; i++) {
        const double x = 20 * random_share(&seed) - 10, y = 0.5 + 2 * random_share(&seed),
                     z = 20 * random_share(&seed) - 10;
        const double squared = x * x + y * y + z * z;
        stage_lamp(s, AT(x, y, z), 0.01f, 6);
        lux += 0.01 * y / pow(squared, 1.5) * fmax(1 - pow(squared / 36, 2), 0);
    }
    EXPECT_NEAR(traced_mean(s, 0) / (lux / PI), 1, 0.01);
}

/* With reflectance R at each face and a share A surviving each crossing, (1 - R)^2 A / (1 - R^2 A^2) gets through. */
static void a_slab_reflects_absorbs_and_shifts(void **state) {
    stage *s = *state;
    const vitrine_material material = glass(s, 1.5f, true);
    set_color(s, material, "attenuation_color", 1, 0.5f, 1);
    stage_property(s, material, "attenuation_distance", 1);
    stage_place(s, stage_box(s), material, AT_SCALED(0, 2, 0, 9, 0.5, 9));
    const vitrine_entity card = stage_place(s, stage_quad(s), glowing(s, 1), AT_SCALED(0, 0, 0, 9, 1, 9));
    stage_look(s, 0, 0, 10, 1);
    EXPECT_NEAR(traced_mean(s, 0), 0.96 * 0.96 / (1 - 0.04 * 0.04), 0.004);
    EXPECT_NEAR(traced_mean(s, 1), 0.96 * 0.96 * 0.5 / (1 - 0.02 * 0.02), 0.004);
    /* At 45 degrees, a metre of glass brings the ray down this far short. */
    const double shift_m = 1 - tan(asin(sin(PI / 4) / 1.5));
    stage_look(s, 90, 45, 10, 0.01);
    for (int side = -1; side <= 1; side += 2) {
        const vitrine_transform edge = AT(1 + shift_m + 0.005 * side, 0, 0);
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, card, &edge, &s->error));
        EXPECT_NEAR(traced_mean(s, 0), side < 0 ? 0.9 : 0, 0.01);
    }
    /* Blue is bent more than red, and so lands beyond an edge that red falls short of. */
    stage_property(s, material, "dispersion", 4);
    assert_true(traced_mean(s, 2) > 0.8);
    assert_true(traced_mean(s, 0) < 0.1);
}

static void normals_smoothed_over_a_rim_make_no_prism(void **state) {
    stage *s = *state;
    const float positions[] = {-1, 0, 9, 1, 0, 9, 0, 0, -9, 0, -0.1f, -9, 1, -0.1f, 9, -1, -0.1f, 9};
    const float normals[] = {0, 1, 0, 0, 1, 0, 0, 0.8f, -0.6f, 0, -0.8f, -0.6f, 0, -1, 0, 0, -1, 0};
    vitrine_mesh wall;
    EXPECT_OK(s, vitrine_mesh_create(s->scene,
                                     VITRINE_MESH_DESC(.vertex_count = 6, .positions_m = positions, .normals = normals),
                                     &wall, &s->error));
    stage_place(s, wall, glass(s, 1.5f, true), AT(0, 1, 0));
    stage_place(s, stage_quad(s), glowing(s, 1), AT_SCALED(0, 0, 0, 0.02, 1, 0.02));
    stage_look(s, 0, 0, 5, 0.01);
    EXPECT_NEAR(traced_mean(s, 0), 0.96 / 1.04, 0.004);
}

static void an_open_sheet_absorbs_over_its_thickness_and_a_lamp_in_glass_is_tinted(void **state) {
    stage *s = *state;
    const vitrine_material tinted = glass(s, 1.5f, true);
    set_color(s, tinted, "attenuation_color", 1, 0.5f, 1);
    stage_property(s, tinted, "attenuation_distance", 1);
    const vitrine_entity pane = stage_place(s, stage_quad(s), tinted, AT(0, 3, 0));
    const vitrine_entity card = stage_place(s, stage_quad(s), glowing(s, 1), AT(0, 0, 0));
    stage_look(s, 0, 0, 5, 1);
    EXPECT_NEAR(traced_mean(s, 1), 0.96 * 0.5, 0.004);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, card, &s->error));
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, pane, stage_box(s), tinted, &s->error));
    look_at_floor(s, 1);
    stage_lamp(s, AT(0, 3, 0), 9 * (float)PI, 0);
    stage_set(s, "path.bounces", "1");
    EXPECT_NEAR(traced_mean(s, 1), 0.96 * 0.5, 0.02);
}

static void an_area_lamp_lights_frosted_glass_as_a_glowing_card_does(void **state) {
    stage *s = *state;
    const vitrine_material frosted = glass(s, 1.5f, false);
    stage_property(s, frosted, "roughness", 0.4f);
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, frosted, AT_SCALED(0, 1, 0, 1, -1, 1));
    const vitrine_entity lamp = stage_place(s, quad, glowing(s, 1), AT_SCALED(0, 2, 0, 1, -1, 1));
    stage_look(s, 0, 180, 1, 1);
    const double by_card = traced_mean(s, 0);
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, lamp, (vitrine_mesh){0}, (vitrine_material){0}, &s->error));
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, lamp, &facing_down_from_2_m, &s->error));
    EXPECT_OK(s, vitrine_entity_set_light(
                     s->scene, lamp,
                     VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_RECTANGLE, .intensity = 1, .width_m = 2, .height_m = 2),
                     &s->error));
    EXPECT_NEAR(traced_mean(s, 0) / by_card, 1, 0.01);
}

/* Only one path in 400 meets the lamp, which glass that bends nothing hides from shadow rays. */
static void rare_light_through_curved_glass_survives_adaptive_sampling(void **state) {
    stage *s = *state;
    look_at_floor(s, 1);
    const vitrine_mesh ball = stage_ball(s, 32);
    stage_place(s, ball, glowing(s, 400), AT_SCALED(0, 2, 0, 0.1, 0.1, 0.1));
    stage_place(s, ball, glass(s, 1, true), AT_SCALED(0, 2, 0, 0.3, 0.3, 0.3));
    stage_set(s, "path.adaptive", "on");
    stage_set(s, "path.bounces", "1");
    s->width = s->height = 48;
    EXPECT_NEAR(traced_mean(s, 0), 1, 0.15);
}

static void volumes_that_touch_or_nest_meet_without_air_between(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    stage_place(s, box, glass(s, 1.5f, true), AT_SCALED(0, 2, 0, 9, 1, 9));
    stage_place(s, box, glass(s, 1.5f, true), AT_SCALED(0, 2, 0, 1, 0.5, 1));
    stage_place(s, box, glass(s, 1.5f, true), AT_SCALED(0, 0.5, 0, 9, 0.5, 9));
    /* The lower block stands right on the emitter, so only the top face reflects. */
    stage_place(s, stage_quad(s), glowing(s, 1), AT_SCALED(0, 0, 0, 9, 1, 9));
    stage_look(s, 0, 0, 10, 1);
    EXPECT_NEAR(traced_mean(s, 0), 0.96, 0.004);
}

static void a_mirror_shows_what_is_behind_the_camera(void **state) {
    stage *s = *state;
    const vitrine_mesh quad = stage_quad(s);
    stage_place(s, quad, stage_material(s, 0.8f, 0.4f, 0.2f, 0, 1), AT(0, 0, 0));
    stage_place(s, quad, glowing(s, 2), AT_SCALED(1, 3, 0, 1, -1, 1));
    stage_look(s, 0, 0, 1, 10);
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_pixel(s, 8, 8)[0], 1.6, 0.04);
    EXPECT_NEAR(stage_pixel(s, 12, 8)[2], 0.4, 0.002);
    EXPECT_NEAR(stage_pixel(s, 7, 8)[0], 0, 0.04);
}

static void the_sun_gets_through_panes_cut_outs_and_blending(void **state) {
    stage *s = *state;
    look_at_floor(s, 1);
    stage_set(s, "path.bounces", "1");
    stage_sun(s, 0, (float)PI);
    const vitrine_mesh quad = stage_quad(s);
    const vitrine_entity pane = stage_place(s, quad, glass(s, 1.5f, false), AT(0, 1, 0));
    EXPECT_NEAR(traced_mean(s, 0), 0.96, 0.003);
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, pane, stage_box(s), glass(s, 1.5f, true), &s->error));
    EXPECT_OK(s, vitrine_entity_set_transform(s->scene, pane, &AT(0, 3, 0), &s->error));
    EXPECT_NEAR(traced_mean(s, 0), 0.96 * 0.96, 0.003);
    const vitrine_material veil = lambert(s, 0);
    EXPECT_OK(s, vitrine_material_set(s->scene, veil, "base_color", (float[]){0, 0, 0, 0.25f}, 4, &s->error));
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, pane, quad, veil, &s->error));
    for (int mode = 0; mode < 3; mode++) {
        stage_property(s, veil, "alpha_mode", (float)mode);
        EXPECT_NEAR(traced_mean(s, 0), ((double[]){0, 1, 0.75})[mode], 0.001);
    }
}

static void coincident_faces_are_lit_and_a_decal_shows_what_it_lies_on(void **state) {
    stage *s = *state;
    look_at_floor(s, 0.5f);
    stage_sun(s, 0, (float)PI);
    const vitrine_material second = lambert(s, 0.5f);
    stage_place(s, stage_quad(s), second, AT(0, 0, 0));
    EXPECT_NEAR(traced_mean(s, 0), 0.5, 0.001);
    EXPECT_OK(s, vitrine_material_set(s->scene, second, "base_color", (float[]){1, 1, 1, 0.3f}, 4, &s->error));
    stage_property(s, second, "alpha_mode", 2);
    EXPECT_NEAR(traced_mean(s, 0), 0.3 + 0.7 * 0.5, 0.002);
}

/* A ball of radius r whose centre is h above the ground hides (r / h)^2 of an even sky from the point below. */
static void the_ground_catches_a_shadow_as_alpha_and_glass_casts_little(void **state) {
    stage *s = *state;
    stage_set(s, "environment", "1,1,1");
    stage_set(s, "background", "transparent");
    stage_set(s, "ground", "on");
    stage_set(s, "ground.strength", "1");
    const vitrine_mesh ball = stage_ball(s, 48);
    const vitrine_entity subject = stage_place(s, ball, lambert(s, 1), AT(0, 2, 0));
    stage_place(s, ball, lambert(s, 1), AT_SCALED(0, 0.001, -0.9, 0.001, 0.001, 0.001));
    stage_look(s, 0, 70, 0.5, 1);
    EXPECT_NEAR(traced_mean(s, 3), 0.25, 0.005);
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, subject, ball, glass(s, 1.5f, true), &s->error));
    const double under_glass = traced_mean(s, 3);
    assert_true(under_glass > 0.25 * 0.08 && under_glass < 0.25 * 0.25);
    /* Through the ball's middle, its two faces and that shadow each hide their share. */
    stage_look(s, 0, 0, 10, 0.1);
    EXPECT_NEAR(traced_mean(s, 3), 1 - 0.96 * 0.96 * (1 - under_glass), 0.006);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TRACING_TEST(a_white_ball_vanishes_in_a_furnace),
        TRACING_TEST(a_glowing_room_sums_every_bounce_with_and_without_the_cache),
        TRACING_TEST(no_light_enters_a_sealed_room),
        TRACING_TEST(a_sphere_light_by_either_way_of_sampling),
        TRACING_TEST(only_the_lit_half_of_a_textured_emitter_shines),
        TRACING_TEST(rectangles_and_discs_have_their_form_factors_and_show_only_in_mirrors),
        TRACING_TEST(thousands_of_lamps_sum_to_their_inverse_squares),
        TRACING_TEST(a_slab_reflects_absorbs_and_shifts),
        TRACING_TEST(normals_smoothed_over_a_rim_make_no_prism),
        TRACING_TEST(an_open_sheet_absorbs_over_its_thickness_and_a_lamp_in_glass_is_tinted),
        TRACING_TEST(an_area_lamp_lights_frosted_glass_as_a_glowing_card_does),
        TRACING_TEST(rare_light_through_curved_glass_survives_adaptive_sampling),
        TRACING_TEST(volumes_that_touch_or_nest_meet_without_air_between),
        TRACING_TEST(a_mirror_shows_what_is_behind_the_camera),
        TRACING_TEST(the_sun_gets_through_panes_cut_outs_and_blending),
        TRACING_TEST(coincident_faces_are_lit_and_a_decal_shows_what_it_lies_on),
        TRACING_TEST(the_ground_catches_a_shadow_as_alpha_and_glass_casts_little)};
    return RUN_TRACING_TESTS(tests);
}
