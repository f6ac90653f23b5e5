/* Making a still: threads, refinement, cancelling, the lens, the denoiser, and agreement with the rasteriser. */
#include "pathtracer/tracing.h"
#include "pathtracer/world/world.h"

/* A room that a narrow spot lights by way of a bright patch on its floor. */
static void build_room(stage *s) {
    const vitrine_material wall = stage_material(s, 0.7f, 0.6f, 0.5f, 0.5f, 0);
    stage_property(s, wall, "double_sided", 1);
    stage_place(s, stage_box(s), wall, AT(0, 0, 0));
    stage_place(s, stage_ball(s, 40), lambert(s, 0.8f), AT_SCALED(0.4, -0.7, -0.5, 0.3, 0.3, 0.3));
    const vitrine_entity spot = stage_place(s, (vitrine_mesh){0}, (vitrine_material){0},
                                            (vitrine_transform){{-0.4, 0.8, 0.4}, {-sqrt(0.5), 0, 0, sqrt(0.5)}, {0}});
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, spot,
                                          VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SPOT, .intensity = 100,
                                                             .inner_cone_rad = 0.15f, .outer_cone_rad = 0.2f),
                                          &s->error));
    stage_look(s, 0, 90, 0.5, 60);
}

static void threads_and_refinement_change_no_byte(void **state) {
    stage *s = *state;
    build_room(s);
    s->width = 150;
    s->height = 147;
    stage_set(s, "samples", "12");
    stage_set(s, "path.adaptive", "on");
    stage_set(s, "path.bounces", "3");
    stage_set(s, "denoise", "on");
    stage_set(s, "threads", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    float *alone = stage_keep(s);
    stage_set(s, "threads", "5");
    for (int sample = 1; sample <= 12; sample++) {
        stage_render(s, VITRINE_FRAME_REFINING);
        assert_int_equal(stage_difference(s, alone) == 0, sample == 12);
    }
    free(alone);
}

static double root_mean_square_from(const stage *s, const float *truth) {
    double sum = 0;
    for (size_t i = 0; i < (size_t)s->width * s->height; i++)
        sum += pow(s->radiance[4 * i + 1] - truth[4 * i + 1], 2);
    return sqrt(sum / (s->width * s->height));
}

/* The survey runs only for a picture of enough paths, so the smaller ones here go unguided. */
static void guiding_and_the_cache_keep_the_mean_and_lower_the_noise(void **state) {
    stage *s = *state;
    build_room(s);
    stage_set(s, "camera.target", "0,0.5,-1");
    stage_look(s, 0, 90, 0.5, 2);
    s->width = s->height = 32;
    double means[3], noises[3];
    for (int run = 0; run < 3; run++) {
        stage_set(s, "samples", "%d", (int[]){127, 128, 256}[run]);
        stage_set(s, "path.exact", run < 2 ? "on" : "off");
        means[run] = traced_mean(s, 1);
        double sum = 0;
        for (size_t i = 0; i < 1024; i++)
            sum += pow(s->radiance[4 * i + 1] - means[run], 2);
        noises[run] = sqrt(sum / 1024);
    }
    EXPECT_NEAR(means[1] / means[0], 1, 0.03);
    EXPECT_NEAR(means[2] / means[1], 1, 0.05);
    assert_true(noises[1] < 0.7 * noises[0]);
    assert_true(noises[2] < 0.6 * noises[1]);
}

static vitrine_material chequered(stage *s, uint32_t side) {
    uint8_t *texels = malloc(4 * (size_t)side * side);
    for (uint32_t i = 0; i < 4 * side * side; i++)
        texels[i] = i % 4 == 3 || (i / 4 % side + i / 4 / side) % 2 ? 255 : 60;
    vitrine_texture texture;
    EXPECT_OK(s, vitrine_texture_create(s->scene, VITRINE_TEXTURE_DESC(.width = side, .height = side, .rgba8 = texels),
                                        &texture, &s->error));
    free(texels);
    const vitrine_material material = lambert(s, 1);
    EXPECT_OK(s, vitrine_material_set_texture(s->scene, material, "base_color", texture, &s->error));
    return material;
}

static void the_denoiser_takes_noise_leaves_texture_and_hardly_depends_on_the_seed(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), chequered(s, 12), AT(0, 0, 0));
    stage_place(s, stage_ball(s, 16), lambert(s, 0.2f), AT(1.5, 1.2, 0));
    stage_set(s, "environment", "studio");
    stage_look(s, 0, 0, 1, 40);
    s->width = s->height = 32;
    stage_set(s, "samples", "120");
    stage_set(s, "denoise", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    float *filtered = stage_keep(s);
    stage_set(s, "samples", "1000");
    stage_set(s, "denoise", "off");
    stage_render(s, VITRINE_FRAME_STILL);
    float *truth = stage_keep(s);
    const double filtered_error = root_mean_square_from(s, filtered);
    stage_set(s, "samples", "120");
    stage_render(s, VITRINE_FRAME_STILL);
    const double noise = root_mean_square_from(s, truth);
    assert_true(filtered_error < 0.6 * noise);
    stage_set(s, "denoise", "on");
    stage_set(s, "seed", "1");
    stage_render(s, VITRINE_FRAME_STILL);
    const double flicker = root_mean_square_from(s, filtered);
    assert_true(flicker > 0 && flicker < 0.5 * noise);
    free(filtered);
    free(truth);
}

static void adaptive_sampling_spares_the_sky_and_time_limits_the_rest(void **state) {
    stage *s = *state;
    stage_set(s, "environment", "1,1,1");
    stage_set(s, "path.adaptive", "on");
    stage_render(s, VITRINE_FRAME_STILL);
    assert_int_equal(stage_stats(s).paths, 16 * 16 * 8);
    build_room(s);
    stage_render(s, VITRINE_FRAME_STILL);
    assert_true(stage_stats(s).paths > 16 * 16 * 64);
    stage_set(s, "path.time_limit", "1e-9");
    assert_true(traced_mean(s, 0) > 0);
    assert_int_equal(stage_stats(s).paths, 16 * 16);
}

typedef struct {
    float last, stop_at;
    int calls;
} watcher;

static int watch(void *user, float fraction) {
    watcher *w = user;
    assert_true(fraction >= w->last && fraction <= 1);
    w->last = fraction;
    w->calls++;
    return fraction >= w->stop_at;
}

static void progress_rises_and_cancelling_leaves_the_renderer_usable(void **state) {
    stage *s = *state;
    build_room(s);
    stage_set(s, "samples", "4");
    stage_set(s, "threads", "1");
    s->width = s->height = 48;
    for (int method = 0; method < 2; method++) {
        stage_set(s, "renderer", method == VITRINE_METHOD_PATH ? "path" : "raster");
        stage_render(s, VITRINE_FRAME_STILL);
        float *whole = stage_keep(s);
        watcher w = {.stop_at = 0.5f};
        const vitrine_frame_desc *desc =
            VITRINE_FRAME_DESC(.width = 48, .height = 48, .on_progress = watch, .user = &w);
        assert_int_equal(vitrine_render(s->renderer, s->scene, desc, &s->error), VITRINE_ERROR_CANCELLED);
        assert_true(w.calls > 1 && w.last < 0.6f);
        stage_render(s, VITRINE_FRAME_STILL);
        EXPECT_NEAR(stage_difference(s, whole), 0, 0);
        free(whole);
    }
}

static void the_bvh_is_kept_while_views_materials_and_moving_things_change(void **state) {
    stage *s = *state;
    const vitrine_material material = lambert(s, 1);
    stage_place(s, stage_ball(s, 8), material, AT(0, 0, 0));
    const vitrine_entity mover = stage_place(s, stage_box(s), material, AT(3, 0, 0));
    vtr_world *world = calloc(1, sizeof *world);
    for (uint32_t step = 0; step < 5; step++) {
        stage_look(s, 10 * step, 80, 5, 40);
        stage_property(s, material, "roughness", 0.1f * (float)step);
        if (step >= 2)
            EXPECT_OK(s, vitrine_entity_set_transform(s->scene, mover, &AT(3 + step, 0, 0), &s->error));
        vtr_status status = {0};
        assert_true(vtr_scene_update(s->scene, 0, &status) &&
                    vtr_world_sync(world, s->scene, &(vtr_world_moment){.is_unlit = true}, &status));
        /* The first move makes an instance of it. */
        assert_int_equal(world->geometry.build_count, step < 2 ? 1 : 2);
        const vtr_ray ray = {{20, 0.1f, 0.2f}, {-1, 0, 0}, 0, INFINITY, 0};
        const vtr_hit hit = vtr_bvh_closest(world->geometry.embree, world->geometry.root, &ray, &(vtr_hit_filter){0});
        EXPECT_NEAR(hit.distance_m, step < 2 ? 16 : 16 - step, 1e-4);
    }
    vtr_world_clear(world);
    free(world);
}

/* A point at depth d has a circle of confusion of radius f^2 / (2 N (S - f)) |1 - S / d| on the sensor. */
static void the_lens_blurs_a_point_to_its_circle_of_confusion(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), glowing(s, 1), AT_SCALED(0, 0, 0, 0.02, 1, 0.02));
    stage_look(s, 0, 0, 2, 2 * atan(12.0 / 50) * 180 / PI);
    s->width = s->height = 33;
    stage_set(s, "samples", "256");
    const double sharp = traced_mean(s, 0);
    stage_set(s, "dof", "on");
    stage_set(s, "camera.f_stop", "0.2");
    stage_set(s, "camera.focus_distance", "0.8");
    EXPECT_NEAR(traced_mean(s, 0) / sharp, 1, 0.15);
    double light = 0, moment = 0;
    for (uint32_t y = 0; y < 33; y++) {
        for (uint32_t x = 0; x < 33; x++) {
            light += stage_pixel(s, x, y)[0];
            moment += stage_pixel(s, x, y)[0] * (pow(x - 16.0, 2) + pow(y - 16.0, 2));
        }
    }
    const double radius_px = 0.05 * 0.05 / (2 * 0.2 * 0.75) * 0.6 / 0.024 * 33;
    EXPECT_NEAR(sqrt(2 * moment / light), radius_px, 0.05 * radius_px);
}

static void both_renderers_agree_on_unshadowed_surfaces(void **state) {
    stage *s = *state;
    static const char *const properties[] = {"specular", "metallic", "clearcoat", "iridescence", "anisotropy", "unlit"};
    stage_sun(s, 35, 2);
    stage_lamp(s, AT(0.5, 1, -0.5), 1, 4);
    stage_set(s, "environment", "0.3,0.2,0.1");
    stage_set(s, "shadows", "off");
    stage_set(s, "samples", "128");
    stage_look(s, 170, 40, 1, 30);
    const vitrine_mesh quad = stage_quad(s);
    const vitrine_entity floor = stage_place(s, quad, (vitrine_material){0}, AT(0, 0, 0));
    for (size_t i = 0; i <= sizeof properties / sizeof *properties; i++) {
        const vitrine_material material = stage_material(s, 0.8f, 0.5f, 0.3f, 0.5f, 0);
        stage_property(s, material, "clearcoat_roughness", 0.3f);
        stage_property(s, material, "sheen_roughness", 0.5f);
        if (i < sizeof properties / sizeof *properties)
            stage_property(s, material, properties[i], 0.7f);
        else
            set_color(s, material, "sheen_color", 0.5f, 0.5f, 0.9f);
        EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, floor, quad, material, &s->error));
        stage_set(s, "renderer", "raster");
        stage_set(s, "samples", "2");
        const double red = traced_mean(s, 0), blue = traced_mean(s, 2);
        stage_set(s, "renderer", "path");
        stage_set(s, "samples", "32");
        const double ratios[] = {traced_mean(s, 0) / red, traced_mean(s, 2) / blue};
        if (!(fabs(ratios[0] - 1) < 0.015 && fabs(ratios[1] - 1) < 0.015))
            fail_msg("material %zu is %g and %g times as bright", i, ratios[0], ratios[1]);
    }
}

static void both_renderers_develop_a_picture_alike(void **state) {
    stage *s = *state;
    static const char *const curves[] = {"neutral", "aces", "agx", "reinhard"};
    const vitrine_material bright = glowing(s, 0);
    set_color(s, bright, "emissive", 9, 4, 1);
    stage_place(s, stage_quad(s), glowing(s, 0.05f), AT(0.6, 0, 0));
    stage_place(s, stage_quad(s), bright, AT_SCALED(0, 0.01, 0, 0.15, 1, 0.15));
    stage_look(s, 0, 0, 3, 30);
    s->width = s->height = 64;
    stage_set(s, "samples", "1");
    stage_set(s, "bloom", "on");
    stage_set(s, "exposure", "auto");
    stage_set(s, "exposure.mode", "automatic");
    for (size_t i = 0; i < sizeof curves / sizeof *curves; i++) {
        uint8_t rasterised[64 * 64 * 4];
        stage_set(s, "tonemap", "%s", curves[i]);
        stage_set(s, "background", i % 2 ? "#4080c0" : "transparent");
        stage_set(s, "renderer", "raster");
        stage_render(s, VITRINE_FRAME_STILL);
        memcpy(rasterised, s->color, sizeof rasterised);
        stage_set(s, "renderer", "path");
        stage_render(s, VITRINE_FRAME_STILL);
        for (size_t k = 0; k < sizeof rasterised; k++)
            if (rasterised[k | 3] > 8)
                EXPECT_NEAR(s->color[k], rasterised[k], 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TRACING_TEST(threads_and_refinement_change_no_byte),
        TRACING_TEST(guiding_and_the_cache_keep_the_mean_and_lower_the_noise),
        TRACING_TEST(the_denoiser_takes_noise_leaves_texture_and_hardly_depends_on_the_seed),
        TRACING_TEST(adaptive_sampling_spares_the_sky_and_time_limits_the_rest),
        TRACING_TEST(progress_rises_and_cancelling_leaves_the_renderer_usable),
        TRACING_TEST(the_bvh_is_kept_while_views_materials_and_moving_things_change),
        TRACING_TEST(the_lens_blurs_a_point_to_its_circle_of_confusion),
        TRACING_TEST(both_renderers_agree_on_unshadowed_surfaces),
        TRACING_TEST(both_renderers_develop_a_picture_alike)};
    return RUN_TRACING_TESTS(tests);
}
