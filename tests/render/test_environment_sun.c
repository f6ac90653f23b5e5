/* The environment's sun: where it is found, that no light is made or lost, and its shadow. */
#include "scene/environment_sun.h"
#include "support/stage.h"
#include <unistd.h>

enum { WIDTH = 512, HEIGHT = 256 };

#define SKY_NITS 0.25
#define SUN_LUX 3.0

static char sky_path[] = "/tmp/vitrine-sky-XXXXXX";

static vec3s direction_at(int column, int row) {
    const double polar = (row + 0.5) / HEIGHT * PI, around = ((column + 0.5) / WIDTH - 0.5) * 2 * PI;
    return vtr_vec3((float)(sin(polar) * cos(around)), (float)cos(polar), (float)(sin(polar) * sin(around)));
}

/* An even sky, and a disc that adds SUN_LUX of red, and half as much green and blue. The caller frees the pixels. */
static vtr_panorama paint_sky(vec3s to_sun, double radius_rad) {
    const vtr_panorama sky = {WIDTH, HEIGHT, calloc((size_t)3 * WIDTH * HEIGHT, sizeof(float))};
    double lux_per_nit = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const vec3s direction = direction_at(i % WIDTH, i / WIDTH);
        const double cosine = glms_vec3_dot(direction, to_sun);
        sky.rgb[3 * i] = cosine > cos(radius_rad);
        lux_per_nit += sky.rgb[3 * i] * cosine * hypotf(direction.x, direction.z) * 2 * PI * PI / (WIDTH * HEIGHT);
    }
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        for (int c = 2; c >= 0; c--)
            sky.rgb[3 * i + c] = (float)(SKY_NITS + sky.rgb[3 * i] * SUN_LUX / fmax(lux_per_nit, 1e-9) * (c ? 0.5 : 1));
    return sky;
}

static void light_with(stage *s, vec3s to_sun, double radius_rad) {
    const vtr_panorama sky = paint_sky(to_sun, radius_rad);
    FILE *file = fopen(sky_path, "wb");
    assert_non_null(file);
    fprintf(file, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", HEIGHT, WIDTH);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int exponent;
        frexp(sky.rgb[3 * i] * 1.01, &exponent);
        for (int c = 0; c < 3; c++)
            fputc((int)lround(ldexp(sky.rgb[3 * i + c], 8 - exponent)), file);
        fputc(exponent + 128, file);
    }
    fclose(file);
    free(sky.rgb);
    /* The renderer reads a file again only after another. */
    stage_set(s, "environment", "none");
    stage_render(s, VITRINE_FRAME_STILL);
    stage_set(s, "environment", "%s", sky_path);
}

/* Overhead, and across the panorama's seam, too. */
static void a_disc_is_found_and_taken_out(void **state) {
    (void)state;
    const vec3s places[] = {{{0.48f, 0.6f, -0.64f}}, {{0, 1, 0}}, {{-0.8f, 0.6f, 0}}};
    for (int i = 0; i < 6; i++) {
        const double radius_rad = i < 3 ? 0.03 : 0.25;
        vtr_panorama sky = paint_sky(places[i % 3], radius_rad);
        const vtr_environment_sun sun = vtr_environment_sun_find(&sky, VTR_ENVIRONMENT_SUN_AUTO);
        EXPECT_NEAR(glms_vec3_distance(sun.direction, places[i % 3]), 0, 0.004);
        EXPECT_NEAR(sun.radius_rad, radius_rad, 0.005);
        EXPECT_NEAR(sun.lux, SUN_LUX, 0.03 * SUN_LUX); /* What lies below the mean radiance stays. */
        EXPECT_NEAR(sun.color.y, 0.5, 0.01);
        EXPECT_NEAR(vtr_environment_sun_find(&sky, VTR_ENVIRONMENT_SUN_OFF).lux, 0, 0);
        vtr_environment_sun_remove(&sun, &sky);
        for (int k = 0; k < 3 * WIDTH * HEIGHT; k++)
            EXPECT_NEAR(sky.rgb[k], SKY_NITS, 0.5); /* Of 15 or more. */
        free(sky.rgb);
    }
}

static void an_overcast_sky_has_a_sun_only_on_request(void **state) {
    (void)state;
    vtr_panorama sky = paint_sky(vtr_vec3(0, 1, 0), 0);
    EXPECT_NEAR(vtr_environment_sun_find(&sky, VTR_ENVIRONMENT_SUN_ON).lux, 0, 0);
    for (int i = 0; i < 3 * WIDTH * HEIGHT; i++) {
        const float up = direction_at(0, i / (3 * WIDTH)).y;
        sky.rgb[i] = up > 0 ? 1 + 2 * up : 0.3f; /* The CIE's. */
    }
    EXPECT_NEAR(vtr_environment_sun_find(&sky, VTR_ENVIRONMENT_SUN_AUTO).lux, 0, 0);
    EXPECT_NEAR(vtr_environment_sun_find(&sky, VTR_ENVIRONMENT_SUN_ON).direction.y, 1, 0.01);
    free(sky.rgb);
}

static vitrine_material matte_white(stage *s) {
    const vitrine_material white = stage_material(s, 1, 1, 1, 1, 0);
    stage_property(s, white, "specular", 0);
    return white;
}

/* The summed difference that taking the sun out makes, over the summed radiance. */
static double change_by_taking_out(stage *s) {
    stage_set(s, "environment.sun", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    float *whole = stage_keep(s);
    stage_set(s, "environment.sun", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    double change = 0, sum = 0;
    for (uint32_t i = 0; i < 4 * s->width * s->height; i++) {
        change += i % 4 < 3 ? fabsf(s->radiance[i] - whole[i]) : 0;
        sum += i % 4 < 3 ? whole[i] : 0;
    }
    free(whole);
    return change / sum;
}

static void total_light_is_unchanged(void **state) {
    stage *s = *state;
    stage_place(s, stage_ball(s, 48), matte_white(s), AT(0, 0, 0));
    stage_look(s, 20, 70, 4, 30);
    stage_set(s, "background", "transparent");
    stage_set(s, "environment.rotation", "50");
    stage_set(s, "environment.strength", "2");
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        light_with(s, vtr_vec3(0, 0.6f, 0.8f), is_wide ? 0.25 : 0.02);
        EXPECT_NEAR(change_by_taking_out(s), 0, 0.02);
    }
}

static void the_background_and_a_mirror_still_show_it(void **state) {
    stage *s = *state;
    light_with(s, vtr_vec3(0, 0.6f, -0.8f), 0.2);
    stage_look(s, 0, 127, 2, 40);
    EXPECT_NEAR(change_by_taking_out(s), 0, 0.002);
    EXPECT_NEAR(stage_middle(s)[0], SKY_NITS + SUN_LUX / (PI * pow(sin(0.2), 2)), 0.5);
    stage_set(s, "background.blur", "0.3");
    EXPECT_NEAR(change_by_taking_out(s), 0, 0.002);
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 0, 1), AT_SCALED(0, 0, 0, 9, 1, 9));
    stage_look(s, 0, 53, 2, 40);
    EXPECT_NEAR(change_by_taking_out(s), 0, 0.005);
    EXPECT_NEAR(stage_middle(s)[0], SKY_NITS + SUN_LUX / (PI * pow(sin(0.2), 2)), 1);
}

/* The share of the sun in a row of the picture. */
static double lit_share(const stage *s, uint32_t y) {
    double sum = 0;
    for (uint32_t x = 0; x < s->width; x++)
        sum += (stage_pixel(s, x, y)[0] - SKY_NITS) / (SUN_LUX / PI);
    return sum / s->width;
}

/* A roof that the eye does not see ends over z = 0. From overhead a pixel is a centimetre. */
static void its_shadow_hardens_at_contact(void **state) {
    stage *s = *state;
    const vitrine_mesh quad = stage_quad(s);
    const vitrine_material white = matte_white(s);
    stage_place(s, quad, white, AT(0, 0, 0));
    const vitrine_entity roof = stage_place(s, quad, white, AT(0, 0, 0));
    stage_set(s, "camera.target", "0,0,0");
    stage_look(s, 0, 0, 10, 2 * atan(0.032) * 180 / PI);
    light_with(s, vtr_vec3(0, 1, 0), 0.2);
    for (int i = 0; i < 4; i++) {
        const double height_m = i % 2 ? 1 : 0.3, radius_px = 100 * height_m * tan(0.2);
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, roof, &AT_SCALED(0, height_m, 0.5, 1, -1, 0.5), &s->error));
        stage_set(s, "samples", "8");
        stage_render(s, i < 2 ? VITRINE_FRAME_STILL : VITRINE_FRAME_REALTIME);
        for (uint32_t y = 0; y < 64; y++) {
            const double x = fmax(fmin((y + 0.5 - 32) / radius_px, 1), -1);
            EXPECT_NEAR(lit_share(s, y), (acos(x) - x * sqrt(1 - x * x)) / PI, 0.1);
        }
    }
    stage_set(s, "environment.sun", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(lit_share(s, 63), 1, 0.03);
}

/* From the default view, and as the tone curve shows them. */
static void the_studio_parts_a_white_box_from_itself_and_the_backdrop(void **state) {
    stage *s = *state;
    stage_place(s, stage_box(s), matte_white(s), AT(0, 0, 0));
    stage_set(s, "environment", "studio");
    stage_set(s, "tonemap", "neutral");
    stage_look(s, 35, 60, 8, 30);
    stage_render(s, VITRINE_FRAME_STILL);
    const uint32_t places[][2] = {{32, 20}, {24, 38}, {44, 36}, {32, 4}}; /* Top, front, side, backdrop. */
    for (int i = 0; i < 3; i++) {
        const uint8_t *face = s->color + 4 * (places[i][1] * s->width + places[i][0]);
        const uint8_t *darker = s->color + 4 * (places[i + 1][1] * s->width + places[i + 1][0]);
        assert_in_range(face[1] - darker[1], 14, 90);
        EXPECT_NEAR(face[0], face[2], 2);
    }
}

/* A slab one metre up, under a sun that is 37 degrees towards +Z. */
static void the_ground_catches_its_shadow(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    const vitrine_material white = matte_white(s);
    stage_place(s, box, white, AT_SCALED(0, 1, 0, 1, 0.01, 0.3));
    stage_place(s, box, white, AT_SCALED(1, 0.5, 0, 0.01, 0.5, 0.01));
    light_with(s, vtr_vec3(0, 0.8f, 0.6f), 0.1);
    stage_set(s, "background", "transparent");
    stage_set(s, "ground", "on");
    stage_set(s, "ground.strength", "1");
    stage_look(s, 0, 0, 20, 0.5);
    const double sun_lux = 0.8 * SUN_LUX * 2 / 3, sun_share = sun_lux / (sun_lux + PI * SKY_NITS);
    double shades[2];
    for (int side = 0; side < 2; side++) {
        stage_set(s, "camera.target", "0,0,%g", side ? 0.75 : -0.75);
        stage_render(s, VITRINE_FRAME_STILL);
        shades[side] = stage_middle(s)[3];
    }
    EXPECT_NEAR(shades[0] - shades[1], sun_share, 0.04);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_disc_is_found_and_taken_out),
                                       cmocka_unit_test(an_overcast_sky_has_a_sun_only_on_request),
                                       STAGE_TEST(total_light_is_unchanged),
                                       STAGE_TEST(the_background_and_a_mirror_still_show_it),
                                       STAGE_TEST(its_shadow_hardens_at_contact),
                                       STAGE_TEST(the_studio_parts_a_white_box_from_itself_and_the_backdrop),
                                       STAGE_TEST(the_ground_catches_its_shadow)};
    close(mkstemp(sky_path));
    const int failures = RUN_STAGE_TESTS(tests);
    unlink(sky_path);
    return failures;
}
